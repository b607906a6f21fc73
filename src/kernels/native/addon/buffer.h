// Memory and refusals, for every width.
#pragma once
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <numeric>
#include <vector>

// Becomes a RangeError in JavaScript.
struct Refusal {
  const char* message;
};

inline void require(bool holds, const char* message) {
  if (!holds) throw Refusal{message};
}

// The lanes of the widest vector.
constexpr int WIDEST = 16;

// An aligned array, with room after its end for a vector that starts there.
template <typename T>
class Buffer {
 public:
  // Growing loses the contents.
  T* reserve(size_t count) {
    if (!items || count > room) grow(count);
    return items.get();
  }

  T* zeros(size_t count) {
    std::memset(reserve(count), 0, sizeof(T) * (count + WIDEST));
    return items.get();
  }

  operator T*() const { return items.get(); }

 private:
  struct Free {
    void operator()(T* memory) const { std::free(memory); }
  };
  std::unique_ptr<T, Free> items;
  size_t room = 0;

  __attribute__((noinline)) void grow(size_t count) {
    items.reset();
    room = std::max(count, room + room / 4);
    void* memory = nullptr;
    if (posix_memalign(&memory, 64, sizeof(T) * (room + WIDEST)) != 0) {
      room = 0;
      throw std::bad_alloc();
    }
    items.reset(static_cast<T*>(memory));
  }
};

inline int roundUp(int count, int unit) { return (count + unit - 1) / unit * unit; }

// The boundary with JavaScript. `../addon.ts` describes the calls. Nothing that comes in is
// trusted: every type, length and offset is checked here or where it is read. No JavaScript runs
// while an array is in use, so none can be detached or shrunk meanwhile.
#define NAPI_VERSION 8
#include <node_api.h>

#include "widths.h"

namespace {

constexpr int SLOTS = 16;
// `LIMITS.gridSize` is a quarter of this. Point numbers are exact in float32.
constexpr size_t MOST_VALUES = 1 << 24;

struct Slot {
  std::unique_ptr<Task> task;
  Width width;
};

// One for each thread that loads the addon.
struct State {
  std::vector<Width> widths = findWidths();
  Slot slots[SLOTS];
  Scratch scratch;
};

template <typename T>
struct Array {
  T* data;
  size_t length;
};

class Call {
 public:
  napi_env env;
  napi_value args[12];
  State* state;

  Call(napi_env env, napi_callback_info info) : env(env) {
    size_t count = std::size(args);
    void* data = nullptr;
    require(napi_get_cb_info(env, info, &count, args, nullptr, &data) == napi_ok, "A call failed");
    state = static_cast<State*>(data);
  }

  napi_value member(napi_value object, const char* name) const {
    napi_value value;
    require(napi_get_named_property(env, object, name, &value) == napi_ok, "Expected an object");
    return value;
  }

  double number(napi_value value) const {
    double result;
    require(napi_get_value_double(env, value, &result) == napi_ok, "Expected a number");
    return result;
  }

  bool flag(napi_value value) const {
    bool result;
    require(napi_get_value_bool(env, value, &result) == napi_ok, "Expected true or false");
    return result;
  }

  // A whole number from 0 to `most`.
  size_t index(napi_value value, size_t most, const char* message) const {
    const double result = number(value);
    require(result >= 0 && result <= most && size_t(result) == result, message);
    return result;
  }

  // A detached array, or one outside a buffer that has shrunk, has a length of 0.
  template <typename T>
  Array<T> array(napi_value value, napi_typedarray_type expected) const {
    napi_typedarray_type type;
    size_t length;
    void* data;
    const napi_status status =
        napi_get_typedarray_info(env, value, &type, &length, &data, nullptr, nullptr);
    require(status == napi_ok && type == expected, "An array is of the wrong type");
    return {static_cast<T*>(data), data ? length : 0};
  }

  Slot& slot() const { return state->slots[index(args[0], SLOTS - 1, "There is no such slot")]; }

  Slot& loaded() const {
    Slot& found = slot();
    require(found.task != nullptr, "The slot has no task");
    return found;
  }

  // Where `count` values go, given an array and an offset in it.
  float* output(napi_value value, napi_value offset, size_t count) const {
    constexpr const char* SHORT = "The output is too short";
    const auto out = array<float>(value, napi_float32_array);
    require(count <= out.length, SHORT);
    return out.data + index(offset, out.length - count, SHORT);
  }
};

napi_value load(const Call& call) {
  const napi_value given = call.args[1];
  const auto count = [&](const char* name) {
    return call.index(call.member(given, name), MOST_VALUES, "A task has a count out of range");
  };
  auto task = std::make_unique<Task>();
  task->lanes = count("lanes");
  task->columns = count("columns");
  task->layers = count("layers");
  task->scales = count("scales");
  task->chords = call.flag(call.member(given, "chords"));
  task->isSigned = call.flag(call.member(given, "signed"));
  task->reach = call.number(call.member(given, "reach"));
  task->floor = call.number(call.member(given, "floor"));
  task->radius = call.number(call.member(given, "radius"));
  task->sphere = task->radius > 0;
  require(task->reach >= 0 && task->floor >= 0 && task->floor <= 1 && task->radius < FAR,
          "A task has a number out of range");
  require(task->layers == 1 || (task->layers > 1 && task->scales > 0 && !task->sphere),
          "A task has the wrong number of layers");
  const auto& widths = call.state->widths;
  const auto width = std::find_if(widths.begin(), widths.end(),
                                  [&](Width each) { return each.lanes == task->lanes; });
  require(width != widths.end(), "This processor has no vectors of that width");

  const napi_value pointsValue = call.member(given, "points"),
                   ratesValue = call.member(given, "rates");
  const auto points = call.array<float>(pointsValue, napi_float32_array);
  const auto rates = call.array<double>(ratesValue, napi_float64_array);
  const size_t dimensions = task->sphere ? 3 : 2, size = points.length / dimensions;
  const size_t channels = size_t(task->layers) * std::max(task->scales, 1);
  require(size > 0 && points.length % dimensions == 0 && size <= MOST_VALUES / channels,
          "A task has no points, part of one, or too many values");
  task->count = size;
  task->size = size * channels;
  task->isGrid = task->columns >= 4 && !task->sphere;
  if (!task->isGrid) task->columns = size;
  require(size % task->columns == 0, "The points do not fill their columns");
  task->rows = size / task->columns;
  takePoints(*task, points.data);
  if (task->scales > 0) {
    require(rates.length == channels || rates.length == task->size,
            "Expected a rate for each channel or each value");
    task->perPoint = rates.length > channels;
    takeRates(*task, rates.data);
  }
  call.slot() = {std::move(task), *width};
  return nullptr;
}

napi_value unload(const Call& call) {
  call.slot().task.reset();
  return nullptr;
}

napi_value encodeSamples(const Call& call) {
  const Slot& slot = call.loaded();
  Task& task = *slot.task;
  constexpr const char* OUTSIDE = "The row is not within the samples";
  const auto samples = call.array<float>(call.args[1], napi_float32_array);
  const size_t end = call.index(call.args[3], samples.length, OUTSIDE),
               start = call.index(call.args[2], end, OUTSIDE);
  require((end - start) % 3 == 0, "The row has part of a sample");
  float* out = call.output(call.args[4], call.args[5], task.size);

  Window written = task.whole();
  int32_t* box = nullptr;
  napi_valuetype type;
  if (napi_typeof(call.env, call.args[6], &type) == napi_ok && type != napi_undefined) {
    const auto given = call.array<int32_t>(call.args[6], napi_int32_array);
    require(given.length == 4, "A box has four numbers");
    box = given.data;
    const int channels = task.channels();
    written = {readOnce(box) / channels, readOnce(box + 1), readOnce(box + 2) / channels,
               readOnce(box + 3)};
    require(0 <= written.left && written.left <= written.right && written.right <= task.columns &&
                0 <= written.bottom && written.bottom <= written.top && written.top <= task.rows,
            "The box is not within the encoding");
  }
  const auto report = [&](Window window) {
    const int channels = task.channels();
    const int32_t numbers[] = {window.left * channels, window.bottom, window.right * channels,
                               window.top};
    if (box) std::memcpy(box, numbers, sizeof numbers);
  };
  // A refusal may leave values anywhere.
  report(task.whole());
  slot.width.encodeSamples(task, call.state->scratch, samples.data + start, samples.data + end, out,
                           written);
  report(written);
  return nullptr;
}

napi_value encodePacked(const Call& call) {
  const Slot& slot = call.loaded();
  Task& task = *slot.task;
  require(task.layers == 1 && !task.sphere, "Packed shapes are for one layer on the plane");
  const auto rowEnds = call.array<int32_t>(call.args[1], napi_int32_array);
  const auto pathEnds = call.array<int32_t>(call.args[2], napi_int32_array);
  const auto kinds = call.array<uint8_t>(call.args[3], napi_uint8_array);
  const auto xy = call.array<double>(call.args[4], napi_float64_array);
  constexpr const char* OUTSIDE = "The rows are not within the shapes";
  const size_t end = call.index(call.args[6], std::min<size_t>(rowEnds.length, INT32_MAX), OUTSIDE);
  const size_t first = call.index(call.args[5], end, OUTSIDE);
  const Packed packed = {rowEnds.data,
                         pathEnds.data,
                         kinds.data,
                         xy.data,
                         std::min(pathEnds.length, kinds.length),
                         xy.length / 2,
                         call.number(call.args[7]),
                         call.number(call.args[8]),
                         call.number(call.args[9])};
  float* out = call.output(call.args[10], call.args[11], (end - first) * task.size);
  const int next = slot.width.encodePacked(task, call.state->scratch, packed, first, end, out);
  napi_value result = nullptr;
  napi_create_int32(call.env, next, &result);
  return result;
}

template <napi_value (*FUNCTION)(const Call&)>
napi_value guard(napi_env env, napi_callback_info info) {
  try {
    return FUNCTION(Call(env, info));
  } catch (Refusal refusal) {
    napi_throw_range_error(env, nullptr, refusal.message);
  } catch (const std::exception&) {
    napi_throw_range_error(env, nullptr, "The native kernel is out of memory");
  }
  return nullptr;
}

}  // namespace

NAPI_MODULE_INIT() {
  State* state = new State();
  const auto release = [](napi_env, void* data, void*) { delete static_cast<State*>(data); };
  napi_value widths = nullptr, slots = nullptr;
  napi_set_instance_data(env, state, release, nullptr);
  napi_create_int32(env, SLOTS, &slots);
  napi_create_object(env, &widths);
  for (Width width : state->widths) {
    napi_value lanes = nullptr;
    napi_create_int32(env, width.lanes, &lanes);
    napi_set_named_property(env, widths, width.name, lanes);
  }
  const auto method = [=](const char* name, napi_callback callback) {
    return napi_property_descriptor{
        name, nullptr, callback, nullptr, nullptr, nullptr, napi_default_jsproperty, state};
  };
  const napi_property_descriptor methods[] = {
      method("load", guard<load>), method("unload", guard<unload>),
      method("encodeSamples", guard<encodeSamples>), method("encodePacked", guard<encodePacked>)};
  napi_define_properties(env, exports, std::size(methods), methods);
  napi_set_named_property(env, exports, "widths", widths);
  napi_set_named_property(env, exports, "slots", slots);
  return exports;
}

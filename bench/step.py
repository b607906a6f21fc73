"""The training steps of step.bench.ts in JAX: each one compiled function, with Adam, on one core."""

import json
import os
import statistics
import sys
import time

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import jax
import jax.numpy as jnp

RATE, BETA1, BETA2, EPSILON = 1e-3, 0.9, 0.999, 1e-7


def compile_step(strides):
    def loss_of(weights, x, y):
        for i, (kernel, bias) in enumerate(zip(weights[::2], weights[1::2])):
            x = jax.nn.relu(x) if i > 0 else x
            if i < len(strides):
                layout = ("NHWC", "HWIO", "NHWC")
                x = jax.lax.conv_general_dilated(x, kernel, [strides[i]] * 2, "SAME", dimension_numbers=layout)
            else:
                x = x.reshape(len(x), -1) @ kernel
            x = x + bias
        return -(y * jax.nn.log_softmax(x)).sum(1).mean()

    def step(state, x, y):
        count, weights, first, second = state
        loss, gradients = jax.value_and_grad(loss_of)(weights, x, y)
        count += 1
        first = [BETA1 * m + (1 - BETA1) * g for m, g in zip(first, gradients)]
        second = [BETA2 * v + (1 - BETA2) * g * g for v, g in zip(second, gradients)]
        rate, scale = RATE / (1 - BETA1**count), 1 / (1 - BETA2**count)
        weights = [w - rate * m / (jnp.sqrt(v * scale) + EPSILON) for w, m, v in zip(weights, first, second)]
        return (count, weights, first, second), loss

    return jax.jit(step, donate_argnums=0)


job = json.load(sys.stdin)
x, y, *weights = [jnp.array(each["values"], "float32").reshape(each["shape"]) for each in job["tensors"]]
state = (jnp.float32(0), weights, *[[jnp.zeros_like(w) for w in weights] for _ in range(2)])
step = compile_step(job["strides"])
losses, times = [], []
for _ in range(job["steps"]):
    start = time.process_time()
    state, loss = jax.block_until_ready(step(state, x, y))
    times.append(1000 * (time.process_time() - start))
    losses.append(float(loss))
ms = statistics.median(times[len(times) // 2 :])
json.dump({"version": jax.__version__, "ms": ms, "losses": losses}, sys.stdout)

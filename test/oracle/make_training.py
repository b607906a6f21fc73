"""Prints test/vectors/training.json, by scikit-learn. Run it with `npm run generate -- vectors`."""

import json
import warnings

import numpy as np
from scipy.special import softmax
from sklearn import metrics
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Matern, WhiteKernel
from sklearn.linear_model import Ridge

random = np.random.default_rng(5)
warnings.filterwarnings("ignore", "y_pred contains classes not in y_true")


def normal(*shape):
    return random.normal(size=shape).round(2)


def classes(shares, guessed):
    truths = random.choice(len(shares), 40, p=shares)
    guesses = np.where(random.random(40) < 0.6, truths, random.choice(guessed, 40))
    score = {
        "accuracy": metrics.accuracy_score(truths, guesses),
        "balancedAccuracy": metrics.balanced_accuracy_score(truths, guesses),
    }
    return {"truths": truths, "guesses": guesses, "score": score}


def numbers(offset, noise):
    truths = offset + normal(20)
    guesses = (truths + noise * (0.3 + normal(20))).round(2)
    score = {
        "r2": metrics.r2_score(truths, guesses),
        "meanAbsoluteError": metrics.mean_absolute_error(truths, guesses),
        "rootMeanSquaredError": metrics.root_mean_squared_error(truths, guesses),
    }
    return {"truths": truths, "guesses": guesses, "score": score}


def probabilities():
    scores, truths = 2 * normal(12, 3), np.arange(12) % 3
    return {
        "scores": scores,
        "truths": truths,
        "temperature": 1.5,
        "brier": metrics.brier_score_loss(truths, softmax(scores / 1.5, 1), scale_by_half=False),
        "logLoss": metrics.log_loss(truths, softmax(scores, 1)),
    }


def ridge(count, width, noise):
    inputs = (1 + normal(count, width)).round(2) * (random.random((count, width)) < 0.8)
    targets = (5 + inputs @ normal(width) + noise * normal(count)).round(2)
    fits = []
    for penalty in (0.1, 1, 10, 100):
        model = Ridge(penalty).fit(inputs, targets)
        hat = Ridge(penalty).fit(inputs, np.eye(count)).predict(inputs)
        gcv = ((targets - model.predict(inputs)) ** 2).sum() / (count - np.trace(hat)) ** 2
        fits.append({"penalty": penalty, "weights": model.coef_, "intercept": model.intercept_, "gcv": gcv})
    return {"inputs": inputs, "targets": targets, "fits": fits}


def kriging(is_smooth, length, nugget):
    centres, values = 10 * normal(12, 3), normal(12)
    centres[1] = centres[0]
    asked = np.r_[10 * normal(3, 3), centres[2:3]]
    # Our range is the length in e^(-d / range). For 3/2, scikit-learn's is the root of 3 times that.
    matern = Matern(length * 3**0.5, nu=1.5) if is_smooth else Matern(length, nu=0.5)
    kernel = (1 - nugget) * matern + WhiteKernel(nugget)
    model = GaussianProcessRegressor(kernel, alpha=0, optimizer=None).fit(centres, values)
    means, deviations = model.predict(asked, return_std=True)
    return {
        "covariance": {"range": length, "nugget": nugget, "isSmooth": is_smooth},
        **{"centres": centres, "values": values, "asked": asked},
        **{"means": means, "variances": deviations**2, "logLikelihood": model.log_marginal_likelihood()},
    }


vectors = {
    "classes": [classes([0.8, 0.2], 2), classes([0.6, 0.3, 0.1], 3), classes([0.7, 0, 0.3], 4)],
    "numbers": [numbers(0, 0.4), numbers(0, 3), numbers(1e9, 0.4)],
    "probabilities": probabilities(),
    "ridge": [ridge(20, 3, 0.2), ridge(20, 4, 4), ridge(6, 8, 1)],
    "kriging": [kriging(False, 15, 0.1), kriging(True, 8, 0.02)],
}
print(json.dumps(vectors, default=lambda array: array.tolist(), separators=(",", ":")))

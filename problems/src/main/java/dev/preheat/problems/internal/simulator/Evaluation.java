package dev.preheat.problems.internal.simulator;

/**
 * One noisy result.
 *
 * @param value what was observed
 * @param variance of that value, or NaN if the problem does not report it
 */
public record Evaluation(double value, double variance) {}

#pragma once
#include <cstdlib>
#include <cstdio>
#include <chrono>
inline double knob_(const char* n, double f) { const char* v = std::getenv(n); return v ? std::atof(v) : f; }
#define KNOB(n, f) ([] { static const double v = knob_(n, f); return v; }())
inline void tick(const char* n) { static auto t = std::chrono::steady_clock::now(); auto u = std::chrono::steady_clock::now(); if (KNOB("TICK", 0)) std::fprintf(stderr, "%s %.1f ms\n", n, 1e3 * std::chrono::duration<double>(u - t).count()); t = u; }

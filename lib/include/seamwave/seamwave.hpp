// The whole public API.
#pragma once

#include "seamwave/curve.hpp"
#include "seamwave/errors.hpp"
#include "seamwave/fields.hpp"
#include "seamwave/files.hpp"
#include "seamwave/monitors.hpp"
#include "seamwave/point.hpp"
#include "seamwave/problem.hpp"
#include "seamwave/results.hpp"
#include "seamwave/scene.hpp"
#include "seamwave/settings.hpp"
#include "seamwave/solver.hpp"
#include "seamwave/sources.hpp"

#include "patch/cfm/functional.hpp"

#include <algorithm>
#include <cmath>

#include "grid/lattice.hpp"

namespace seamwave::patch {

namespace {

constexpr Powers d_x{1, 0, 0};
constexpr Powers d_y{0, 1, 0};
constexpr Powers d_t{0, 0, 1};

struct MaxwellTerm {
  double factor;
  Component component;
  Powers derivative;
};

/// The paper's (5):  mu Hx_t + Ez_y,  mu Hy_t - Ez_x,  or  eps Ez_t - Hy_x + Hx_y.
std::vector<MaxwellTerm> maxwell_equation(Component driven, double epsilon, double mu) {
  if (driven == Component::x) return {{mu, Component::x, d_t}, {1, Component::z, d_y}};
  if (driven == Component::y) return {{mu, Component::y, d_t}, {-1, Component::z, d_x}};
  return {{epsilon, Component::z, d_t}, {-1, Component::y, d_x}, {1, Component::x, d_y}};
}

/// Fourth-order central differences, over a step that balances truncation against rounding.
Point gradient_of(const Coefficient& coefficient, Point at) {
  constexpr double step = 0.02;
  const auto slope = [&](Point along) {
    return (8 * (coefficient(at + along) - coefficient(at - along)) -
            (coefficient(at + 2 * along) - coefficient(at - 2 * along))) /
           (12 * step);
  };
  return {slope({step, 0}), slope({0, step})};
}

/// The coefficient of the k-th orthonormal Legendre polynomial in x^n, under the mean over [-1, 1].
double legendre_part(int n, int k) {
  if (k > n || (n - k) % 2 != 0) return 0;
  double part = std::sqrt(2.0 * k + 1);
  for (int factor = n - k + 1; factor <= n; ++factor) part *= factor;
  for (int divisor = n - k + 1; divisor <= n + k + 1; divisor += 2) part /= divisor;
  return part;
}

}  // namespace

std::vector<geometry::GaussPoint> Parameters::times() const {
  auto rule = geometry::gauss_rule(degree + 1, earliest, latest);
  for (auto& point : rule) point.weight /= latest - earliest;
  return rule;
}

std::vector<std::pair<Point, double>> Parameters::volume_points(Point center) const {
  const auto rule = geometry::gauss_rule(degree + 1, -0.5, 0.5);
  std::vector<std::pair<Point, double>> points;
  for (const auto& y : rule) {
    for (const auto& x : rule) points.emplace_back(center + side * Point{x.at, y.at}, x.weight * y.weight);
  }
  return points;
}

Functional::Functional(const Parameters& parameters, const Layout& layout)
    : parameters_(parameters), layout_(layout) {
  for (const Side& side : layout.sides) {
    // div(mu H) = 0 makes H itself solenoidal only where mu is constant.
    bases_.emplace_back(parameters.degree, side.material->mu.is_constant());
    first_column_.push_back(first_column_.back() + bases_.back().size());
    root_epsilon_.push_back(std::sqrt(side.material->epsilon(layout.center)));
    root_mu_.push_back(std::sqrt(side.material->mu(layout.center)));
  }
}

void Functional::add_row(std::span<double> row, double factor, const Evaluation& evaluation) const {
  const double per_length = 2 / parameters_.side;
  const double per_time = 2 / (parameters_.latest - parameters_.earliest);
  for (int k = 0; k < evaluation.derivative[0] + evaluation.derivative[1]; ++k) factor *= per_length;
  for (int k = 0; k < evaluation.derivative[2]; ++k) factor *= per_time;
  const Point local = per_length * (evaluation.at - layout_.center);
  const double time = per_time * (evaluation.time - parameters_.earliest) - 1;
  bases_[evaluation.side].add_row(row.subspan(first_column_[evaluation.side]), factor, evaluation.component,
                                  {local.x, local.y, time}, evaluation.derivative);
}

LeastSquaresForm Functional::form() const {
  LeastSquaresForm form{{unknowns(), {}}, {}};
  const int sides = static_cast<int>(layout_.sides.size());
  for (int side = 0; side < sides; ++side) {
    if (layout_.sides[side].has_source) add_pointwise_maxwell(side, form.matrix, &form.data_scales);
  }
  add_interface(form);
  add_samples(form);
  for (int side = 0; side < sides; ++side) {
    const Material& material = *layout_.sides[side].material;
    if (!material.mu.is_constant()) add_pointwise_divergence(side, form.matrix);
    if (layout_.sides[side].has_source) continue;
    if (material.epsilon.is_constant() && material.mu.is_constant()) {
      add_constant_maxwell(side, form.matrix);
    } else {
      add_pointwise_maxwell(side, form.matrix, nullptr);
    }
  }
  return form;
}

// Faraday's and Ampere's laws in the paper's (2): the mean over the patch of (side length * residual)^2, by
// Gauss quadrature.
void Functional::add_pointwise_maxwell(int side, algebra::Rows& rows,
                                       std::vector<double>* data_scales) const {
  const Material& material = *layout_.sides[side].material;
  const auto times = parameters_.times();
  for (const auto& [at, weight] : parameters_.volume_points(layout_.center)) {
    std::array<std::vector<MaxwellTerm>, 3> equations;
    for (const Component driven : grid::all_components) {
      equations[grid::number_of(driven)] = maxwell_equation(driven, material.epsilon(at), material.mu(at));
    }
    for (const auto& time : times) {
      for (const Component driven : grid::all_components) {
        const double scale = parameters_.side * std::sqrt(weight * time.weight) *
                             (driven == Component::z ? root_mu_[side] : root_epsilon_[side]);
        const auto row = rows.add();
        for (const MaxwellTerm& term : equations[grid::number_of(driven)]) {
          add_row(row, scale * term.factor, {side, term.component, at, time.at, term.derivative});
        }
        if (data_scales != nullptr) data_scales->push_back(scale);
      }
    }
  }
}

// The divergence in the paper's (2): div(mu H) = mu div H + H . grad mu.
void Functional::add_pointwise_divergence(int side, algebra::Rows& rows) const {
  const Coefficient& mu = layout_.sides[side].material->mu;
  const auto times = parameters_.times();
  for (const auto& [at, weight] : parameters_.volume_points(layout_.center)) {
    const double value = mu(at);
    const Point gradient = gradient_of(mu, at);
    for (const auto& time : times) {
      const double scale = parameters_.side * std::sqrt(weight * time.weight) / root_mu_[side];
      const auto row = rows.add();
      add_row(row, scale * value, {side, Component::x, at, time.at, d_x});
      add_row(row, scale * value, {side, Component::y, at, time.at, d_y});
      add_row(row, scale * gradient.x, {side, Component::x, at, time.at});
      add_row(row, scale * gradient.y, {side, Component::y, at, time.at});
    }
  }
}

// The same mean square where the residual is a polynomial: one row for each of its Legendre coefficients,
// which is exact and six times fewer rows.
void Functional::add_constant_maxwell(int side, algebra::Rows& rows) const {
  const std::array per_unit{2 / parameters_.side, 2 / parameters_.side,
                            2 / (parameters_.latest - parameters_.earliest)};
  const double epsilon = root_epsilon_[side] * root_epsilon_[side];
  const double mu = root_mu_[side] * root_mu_[side];
  for (const Component driven : grid::all_components) {
    const double scale = parameters_.side * (driven == Component::z ? root_mu_[side] : root_epsilon_[side]);
    const auto equation = maxwell_equation(driven, epsilon, mu);
    for (const Powers& mode : monomials_up_to(parameters_.degree - 1)) {
      const auto row = rows.add().subspan(first_column_[side]);
      for (const MaxwellTerm& term : equation) {
        for (const FieldBasis::Term& monomial : bases_[side].terms(term.component)) {
          double entry = scale * term.factor * monomial.factor;
          for (int axis = 0; axis < 3 && entry != 0; ++axis) {
            if (term.derivative[axis] == 1) entry *= monomial.powers[axis] * per_unit[axis];
            entry *= legendre_part(monomial.powers[axis] - term.derivative[axis], mode[axis]);
          }
          row[monomial.column] += entry;
        }
      }
    }
  }
}

// The interface conditions in the paper's (2), with the data of its (6):
// [Ez] = a,  nx [Hy] - ny [Hx] = b,  n . [mu H] = d.
void Functional::add_interface(LeastSquaresForm& form) const {
  const int outer = static_cast<int>(layout_.sides.size()) - 1;
  const double root_epsilon = std::sqrt(root_epsilon_[0] * root_epsilon_[outer]);
  const double root_mu = std::sqrt(root_mu_[0] * root_mu_[outer]);
  const auto times = parameters_.times();
  for (const geometry::InterfacePoint& point : layout_.interface) {
    for (const auto& time : times) {
      const double scale =
          std::sqrt(parameters_.interface_weight * time.weight * point.weight / parameters_.side);
      const std::array scales{scale * root_epsilon, scale * root_mu, scale / root_mu};
      const int first = form.matrix.count();
      for (const double row_scale : scales) {
        form.matrix.add();
        form.data_scales.push_back(row_scale);
      }
      for (int side = 0; side <= outer; ++side) {
        const double sign = side == outer ? 1 : -1;
        const auto add = [&](int condition, double factor, Component component) {
          add_row(form.matrix[first + condition], sign * scales[condition] * factor,
                  {side, component, point.at, time.at});
        };
        const double mu = layout_.sides[side].material->mu(point.at);
        add(0, 1, Component::z);
        add(1, point.normal.x, Component::y);
        add(1, -point.normal.y, Component::x);
        add(2, mu * point.normal.x, Component::x);
        add(2, mu * point.normal.y, Component::y);
      }
    }
  }
}

// The fictitious interfaces, the paper's (3), run along the grid lines, with the grid's nodes as quadrature
// points. On each side, E and H each get the total weight c_f.
void Functional::add_samples(LeastSquaresForm& form) const {
  const auto group_of = [](const Sample& sample) {
    return 2 * sample.side + (sample.component == Component::z ? 1 : 0);
  };
  std::array<int, 4> group_sizes{};
  for (const Sample& sample : layout_.samples) ++group_sizes[group_of(sample)];
  for (const Sample& sample : layout_.samples) {
    const double scale = std::sqrt(parameters_.fictitious_weight / group_sizes[group_of(sample)]) *
                         (sample.component == Component::z ? root_epsilon_ : root_mu_)[sample.side];
    add_row(form.matrix.add(), scale, {sample.side, sample.component, sample.at, sample.time});
    form.data_scales.push_back(scale);
  }
}

}  // namespace seamwave::patch

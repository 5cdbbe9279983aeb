#include "schemes/cfm/projected_sampler.hpp"

#include <algorithm>

namespace seamwave::schemes::cfm {

namespace {

class ProjectedSampler final : public Sampler {
 public:
  ProjectedSampler(const Model& model, const Closure& closure, std::vector<RequestGroup> groups,
                   const grid::FieldStore& fields, const std::int64_t& steps_taken,
                   const schedule::Workers& workers)
      : model_(model),
        closure_(closure),
        fields_(fields),
        steps_taken_(steps_taken),
        groups_(std::move(groups)),
        projections_(groups_.size()) {
    workers.for_each(groups_.size(), [&](std::size_t g) {
      const RequestGroup& group = groups_[g];
      // A patch that reads sources or jumps is solved anew each time, since they are not among its samples.
      if (!model.jumps.empty() || std::ranges::any_of(group.patch->layout().sides, &patch::Side::has_source))
        return;
      projections_[g].emplace(model.lattice, closure.drives(), *group.patch, group.outputs, group.shift);
    });
  }

  void read(std::span<Fields> answers) const override {
    const double time = static_cast<double>(steps_taken_) * model_.dt;
    std::ranges::fill(answers, Fields{});
    std::vector<double> values;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      if (const auto& projection = projections_[g]) {
        values.resize(groups_[g].outputs.size());
        projection->apply(kernels_, closure_.drives(), fields_.array(0), nullptr, time, values.data());
      } else {
        values = evaluate_group(model_, closure_, groups_[g], fields_, time);
      }
      groups_[g].add_to(answers, values);
    }
  }

 private:
  const Model& model_;
  const Closure& closure_;
  const grid::FieldStore& fields_;
  const std::int64_t& steps_taken_;
  kernels::KernelSet kernels_ = kernels::best_kernels();
  std::vector<RequestGroup> groups_;
  std::vector<std::optional<Projection>> projections_;
};

}  // namespace

std::unique_ptr<Sampler> make_sampler(const Model& model, const Method& method, const Closure& closure,
                                      std::span<const Request> requests, const grid::FieldStore& fields,
                                      const std::int64_t& steps_taken, const schedule::Workers& workers) {
  return std::make_unique<ProjectedSampler>(model, closure,
                                            group_requests(model, method, closure, requests, workers), fields,
                                            steps_taken, workers);
}

}  // namespace seamwave::schemes::cfm

// Linear least squares, by the normal equations. Eigen solves them.
#pragma once

#include <span>
#include <vector>

namespace frond::fit {

class LeastSquares {
 public:
  explicit LeastSquares(size_t unknowns) : size_(unknowns), normal_(unknowns * unknowns), right_(unknowns) {}

  // Asks that row . x be `value`.
  void add(std::span<const double> row, double value, double weight) {
    for (size_t i = 0; i < size_; ++i) {
      const double own = weight * row[i];
      if (own == 0) continue;
      right_[i] += own * value;
      for (size_t j = 0; j <= i; ++j) normal_[i * size_ + j] += own * row[j];
    }
  }

  // Only j <= i is read.
  double& normal(size_t i, size_t j) { return normal_[i * size_ + j]; }
  double& right(size_t i) { return right_[i]; }

  // Zeros if there is no single answer.
  std::vector<double> solve() const;

 private:
  size_t size_;
  std::vector<double> normal_, right_;
};

}  // namespace frond::fit

#include "scene/fit/least_squares.h"

#include <Eigen/Cholesky>

namespace frond::fit {

std::vector<double> LeastSquares::solve() const {
  const auto size = static_cast<Eigen::Index>(size_);
  // The lower half by rows is the upper half by columns.
  const Eigen::LDLT<Eigen::MatrixXd, Eigen::Upper> factors(
      Eigen::Map<const Eigen::MatrixXd>(normal_.data(), size, size));
  const Eigen::VectorXd answer = factors.solve(Eigen::Map<const Eigen::VectorXd>(right_.data(), size));
  return answer.allFinite() ? std::vector(answer.data(), answer.data() + size) : std::vector<double>(size_);
}

}  // namespace frond::fit

#pragma once

#include <algorithm>
#include <vector>

namespace tertium {

/// Sorts the @p items, and keeps one of each value.
template <typename Item>
void sort_uniquely(std::vector<Item> &items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

} // namespace tertium

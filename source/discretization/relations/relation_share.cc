#include "discretization/relations/relation_share.h"

#include "base/archive_members.h"
#include "base/parallel/hand_out.h"
#include "base/sort_uniquely.h"

#include <boost/serialization/map.hpp>
#include <boost/serialization/vector.hpp>

namespace tertium {

template <typename Archive>
void serialize(Archive &archive, RelationOrigin &origin, unsigned int /*version*/) {
  auto &[kind, source, position, direction, uncertainty, is_strict, number] = origin;
  archive_members(archive, kind, source, position, direction, uncertainty, is_strict, number);
}

template <typename Archive>
void serialize(Archive &archive, Relation &relation, unsigned int /*version*/) {
  archive_members(archive, static_cast<RelationOrigin &>(relation), relation.terms);
}

template <typename Archive>
void serialize(Archive &archive, LinearForm &form, unsigned int /*version*/) {
  auto &[unknowns, values] = form;
  archive_members(archive, unknowns, values);
}

template <typename Archive>
void serialize(Archive &archive, RelationShare &share, unsigned int /*version*/) {
  auto &[relations, numbers, followers, leftovers] = share;
  archive_members(archive, relations, numbers, followers, leftovers);
}

namespace {

/// Takes a @p share with its forms and numbers, in which the relations still go by those.
RelationShare completed(RelationShare share, const std::vector<Relation> &all) {
  const auto for_each_form = [&](const auto &visit) {
    for (auto &entry : share.followers)
      visit(entry.second);
    for (auto &entry : share.leftovers)
      visit(entry.second);
  };
  std::vector<std::uint64_t> &numbers = share.numbers;
  for_each_form([&](const LinearForm &form) {
    for (const auto &value : form.values)
      numbers.push_back(value.first);
  });
  sort_uniquely(numbers);
  for (const std::uint64_t number : numbers)
    share.relations.push_back(all[number]);

  const auto renumber = [&](auto &by_number) {
    for (auto &[number, entry] : std::exchange(by_number, {}))
      by_number.emplace(std::lower_bound(numbers.begin(), numbers.end(), number) - numbers.begin(),
                        std::move(entry));
  };
  for_each_form([&](LinearForm &form) { renumber(form.values); });
  renumber(share.leftovers);
  return share;
}

} // namespace

RelationShare share_out(const Partition &partition, const std::vector<Relation> &all,
                        const Elimination &solved) {
  const Owners owners(partition);
  std::map<unsigned int, RelationShare> shares;
  for (std::size_t number = 0; number < all.size(); ++number)
    for (const auto &term : all[number].terms)
      if (auto &numbers = shares[owners.of(term.first)].numbers;
          numbers.empty() || numbers.back() != number)
        numbers.push_back(number);
  for (const auto &follower : solved.followers)
    shares[owners.of(follower.first)].followers.insert(follower);
  for (const auto &leftover : solved.leftovers)
    shares[owners.of(all[leftover.first].terms.front().first)].leftovers.insert(leftover);
  return hand_out(partition->get_mpi_communicator(),
                  [&](unsigned int rank) { return completed(std::move(shares[rank]), all); });
}

} // namespace tertium

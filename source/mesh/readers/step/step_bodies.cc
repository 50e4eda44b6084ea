#include "mesh/readers/step/step_bodies.h"

#include "base/text.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>

#include <algorithm>

namespace tertium {
namespace {

constexpr const char *hidden_slash = "{solidus}";

bool is_step_solid(const std::string &type) {
  return type == "MANIFOLD_SOLID_BREP" || type == "BREP_WITH_VOIDS" || type == "FACETED_BREP";
}

bool is_step_sheet(const std::string &type) {
  return boost::ends_with(type, "_BASED_SURFACE_MODEL");
}

bool links_body_to_product(const std::string &type) {
  return is_step_solid(type) || is_step_sheet(type) || boost::starts_with(type, "PRODUCT") ||
         boost::ends_with(type, "SHAPE_REPRESENTATION") ||
         type == "SHAPE_DEFINITION_REPRESENTATION" || type == "SHAPE_REPRESENTATION_RELATIONSHIP";
}

/// As against a translator's label.
bool is_given_name(const std::string &name) {
  const std::string plain = folded(name);
  return plain != "shapes" && plain != "solid" && plain != "compound" &&
         !boost::starts_with(plain, "open cascade") &&
         name.find_first_not_of("0123456789") != std::string::npos;
}

/// Each entity on the way names the next one first. 0 if the way ends elsewhere.
unsigned int product_behind(unsigned int number, const StepEntities &entities) {
  for (const char *type :
       {"PRODUCT_DEFINITION_SHAPE", "PRODUCT_DEFINITION", "PRODUCT_DEFINITION_FORMATION"}) {
    const auto found = entities.find(number);
    if (found == entities.end() || !boost::starts_with(found->second.type, type) ||
        found->second.references.empty())
      return 0;
    number = found->second.references[0];
  }
  return entities.count(number) > 0 ? number : 0;
}

/// By the number of each item of a representation.
std::map<unsigned int, unsigned int> products_of_items(const StepEntities &entities) {
  std::map<unsigned int, unsigned int> of_shape;
  for (const auto &[number, entity] : entities)
    if (entity.type == "SHAPE_DEFINITION_REPRESENTATION" && entity.references.size() == 2)
      if (const unsigned int product = product_behind(entity.references[0], entities))
        of_shape.emplace(entity.references[1], product);

  // Most programs keep the bodies in further representations, related to that of the product.
  for (const auto &[number, entity] : entities)
    if (entity.type == "SHAPE_REPRESENTATION_RELATIONSHIP" && entity.references.size() == 2)
      for (const unsigned int side : {0, 1})
        if (const auto known = of_shape.find(entity.references[side]); known != of_shape.end())
          of_shape.emplace(entity.references[1 - side], known->second);

  std::map<unsigned int, unsigned int> of_item;
  for (const auto &[shape, product] : of_shape)
    if (const auto found = entities.find(shape); found != entities.end())
      for (const unsigned int item : found->second.references)
        of_item.emplace(item, product);
  return of_item;
}

/// @p rewrite gives the new text of each of @p entities.
template <typename Rewrite>
std::string rewritten_step(const std::string &text, std::vector<const StepEntity *> entities,
                           const Rewrite &rewrite) {
  std::sort(entities.begin(), entities.end(),
            [](const StepEntity *a, const StepEntity *b) { return a->begin < b->begin; });
  std::string result;
  std::size_t done = 0;
  for (const StepEntity *entity : entities) {
    result.append(text, done, entity->begin - done);
    result += rewrite(text.substr(entity->begin, entity->end - entity->begin));
    done = entity->end;
  }
  return result.append(text, done);
}

std::string hide_slashes_in_strings(const std::string &entity) {
  std::string result;
  bool in_string = false;
  for (const char character : entity) {
    in_string = in_string != (character == '\'');
    result += in_string && character == '/' ? hidden_slash : std::string(1, character);
  }
  return result;
}

} // namespace

std::vector<StepBody> find_step_bodies(const std::string &text) {
  const StepEntities entities = find_step_entities(text, links_body_to_product);
  std::map<unsigned int, unsigned int> product_of = products_of_items(entities);
  std::map<unsigned int, unsigned int> n_bodies;
  for (const auto &[number, entity] : entities)
    if (is_step_solid(entity.type) || is_step_sheet(entity.type))
      ++n_bodies[product_of[number]];

  const auto given = [](const StepEntity &entity, std::size_t index) {
    return index < entity.strings.size() && is_given_name(entity.strings[index]) &&
                   entity.strings[index] != "NONE"
               ? entity.strings[index]
               : "";
  };
  std::vector<StepBody> bodies;
  for (const auto &[number, entity] : entities) {
    if (!is_step_solid(entity.type) && !is_step_sheet(entity.type))
      continue;
    const unsigned int product = product_of[number];
    StepBody body{entity, given(entity, 0), "", is_step_solid(entity.type), n_bodies[product] == 1};

    // A product has an identifier, and then a name that may be empty.
    for (const std::size_t index : {1, 0})
      if (product != 0 && body.part.empty())
        body.part = given(entities.at(product), index);
    bodies.push_back(std::move(body));
  }
  return bodies;
}

std::string without_bodies(const std::string &text, const std::vector<const StepBody *> &bodies) {
  std::vector<const StepEntity *> entities;
  for (const StepBody *body : bodies)
    entities.push_back(&body->entity);
  return rewritten_step(text, std::move(entities),
                        [](const std::string &) { return "CARTESIAN_POINT('',(0.,0.,0.))"; });
}

std::string with_slashes_hidden(const std::string &text) {
  const StepEntities named = find_step_entities(text, [](const std::string &type) {
    return type == "PRODUCT" || type == "NEXT_ASSEMBLY_USAGE_OCCURRENCE";
  });
  std::vector<const StepEntity *> entities;
  for (const auto &entry : named)
    entities.push_back(&entry.second);
  return rewritten_step(text, std::move(entities), hide_slashes_in_strings);
}

std::string last_given_name(const std::string &path) {
  std::vector<std::string> names;
  boost::split(names, decode_text(path), boost::is_any_of("/"));
  for (auto name = names.rbegin(); name != names.rend(); ++name)
    if (is_given_name(trimmed(*name)))
      return boost::replace_all_copy(trimmed(*name), hidden_slash, "/");
  return "";
}

} // namespace tertium

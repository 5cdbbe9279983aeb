// How the fields of a public input struct are declared: once, as rows that the scene reader, the conversion
// to cells, the comparison of materials and a checkpoint's identity all walk.
//
// A field without a row does not compile, nor does a row whose type one of them cannot handle. A field's
// default is the one in its struct.
#pragma once

#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

namespace seamwave::keys {

/// The speed of light is 1, so a time is a length, and whatever is per unit length is a frequency.
enum class Dimension { none, length, frequency };

/// Two fields may share a key, which is then a pair. Their rows are neighbours, in this order.
enum class Part {
  whole,
  first,
  second,
  along_x,  ///< here one value may stand for both axes
  along_y,
};

/// When a checkpoint's identity records a field. A new field must leave older checkpoints valid, so `always`
/// is only for those that format 1 records at their defaults.
enum class Stored { unless_default, always, never };

struct Rules {
  Dimension dimension = Dimension::none;
  bool positive = false;
  bool required = false;
  /// Another key of the same table, with which this one need not be given. The table's reader gives it its
  /// meaning.
  std::string_view alternative;
  Part part = Part::whole;
  Stored stored = Stored::unless_default;
  std::string_view stored_as;  ///< where format 1 has another name for it
};

struct Key : Rules {
  std::string_view name;
  std::string_view help;  ///< what the value is, worded to follow "give"
};

enum class Place { file, code, group };

template <Place, class Struct, class Value>
struct Row {
  Value Struct::*member;
  Key key;
};

/// A field that a scene file can set.
template <class Struct, class Value>
constexpr auto in_file(Value Struct::*member, std::string_view name, std::string_view help,
                       Rules rules = {}) {
  return Row<Place::file, Struct, Value>{member, {rules, name, help}};
}

/// A field that only a program can set.
template <class Struct, class Value>
constexpr auto in_code(Value Struct::*member, std::string_view name, std::string_view help,
                       Rules rules = {}) {
  return Row<Place::code, Struct, Value>{member, {rules, name, help}};
}

/// A declared struct inside another, whose keys stand among those of the outer one.
template <class Struct, class Value>
constexpr auto group(Value Struct::*member) {
  return Row<Place::group, Struct, Value>{member, {}};
}

/// Each specialization has a tuple `rows`. That of a source or a monitor also has the name of its `kind`.
/// The assertion after each makes a forgotten field the compiler's first and shortest error.
template <class Struct>
struct Declaration;

namespace detail {

struct AnyValue {
  template <class Value>
  operator Value() const;
};

/// An aggregate takes as many values in braces as it has fields, and no more.
template <class Struct, std::size_t... index>
constexpr bool takes_values(std::index_sequence<index...> /*count*/) {
  return requires { Struct{(void(index), AnyValue{})...}; };
}

template <class Member, class... Rows>
constexpr int count_of(Member member, const Rows&... rows) {
  const auto is_same = [&]<class Other>(Other other) {
    if constexpr (std::is_same_v<Member, Other>) return member == other;
    return false;
  };
  return (0 + ... + static_cast<int>(is_same(rows.member)));
}

}  // namespace detail

/// Whether every field of the struct has exactly one of the rows.
template <class Struct, Place... places, class... Values>
constexpr bool covers(const std::tuple<Row<places, Struct, Values>...>& rows) {
  constexpr std::size_t count = sizeof...(Values);
  return detail::takes_values<Struct>(std::make_index_sequence<count>()) &&
         !detail::takes_values<Struct>(std::make_index_sequence<count + 1>()) &&
         std::apply([](const auto&... row) { return ((detail::count_of(row.member, row...) == 1) && ...); },
                    rows);
}

/// A struct whose declaration is complete. If this fails, give the new field its row.
template <class Struct>
concept Declared = covers<std::remove_const_t<Struct>>(Declaration<std::remove_const_t<Struct>>::rows);

enum class Scope { all, file };

/// Calls visit(key, field) for each field in the order of the rows, and for those of a group in its place.
template <Scope scope = Scope::all, Declared Struct, class Visit>
void for_each_key(Struct& object, const Visit& visit) {
  const auto visit_row = [&]<Place place, class Owner, class Value>(const Row<place, Owner, Value>& row) {
    if constexpr (place == Place::group) {
      for_each_key<scope>(object.*row.member, visit);
    } else if constexpr (place == Place::file || scope == Scope::all) {
      visit(row.key, object.*row.member);
    }
  };
  std::apply([&](const auto&... row) { (visit_row(row), ...); },
             Declaration<std::remove_const_t<Struct>>::rows);
}

}  // namespace seamwave::keys

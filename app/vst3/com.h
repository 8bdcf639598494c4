#pragma once

#include <travesty/base.h>

#include <atomic>
#include <utility>

#include "app/plugin/host_calls.h"

/// VST3 follows COM: an interface is a pointer to a table of functions, and an object counts its references.
namespace wavematch::plugin::vst3 {

using Id = const std::uint8_t*;

// On Windows these are COM's numbers, which the header gives no sign.
inline constexpr auto kNoInterface = static_cast<v3_result>(V3_NO_INTERFACE);
inline constexpr auto kInvalidArgument = static_cast<v3_result>(V3_INVALID_ARG);
inline constexpr auto kInternalError = static_cast<v3_result>(V3_INTERNAL_ERR);
inline constexpr auto kUnimplemented = static_cast<v3_result>(V3_NOT_IMPLEMENTED);

class Object;

/// One interface of an object. The host's pointer points here.
struct Interface {
  const v3_funknown* table;
  Id id;
  Object* object;
  void* part;  ///< Whose member functions the table calls.

  template <typename Table>
  Table** as() {
    return reinterpret_cast<Table**>(this);
  }
};

/// It begins with one reference, and deletes itself with the last.
class Object {
 public:
  Object() = default;
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;
  virtual ~Object() = default;

  v3_result query(Id id, void** found);
  std::uint32_t addRef() { return ++references_; }
  std::uint32_t release();

 protected:
  /// Null if it has no such interface.
  virtual Interface* interfaceFor(Id id) = 0;
  /// The first also stands for the `bases`.
  static Interface* choose(Id id, std::initializer_list<Interface*> interfaces,
                           std::initializer_list<Id> bases = {});

 private:
  std::atomic<std::uint32_t> references_ = 1;
};

/// How every table begins.
inline constexpr v3_funknown kUnknown{
    .query_interface = [](void* self, Id id,
                          void** found) { return static_cast<Interface*>(self)->object->query(id, found); },
    .ref = [](void* self) { return static_cast<Interface*>(self)->object->addRef(); },
    .unref = [](void* self) { return static_cast<Interface*>(self)->object->release(); }};

template <typename Result>
constexpr Result resultOfFailure() {
  if constexpr (std::is_same_v<Result, v3_result>) {
    return kInternalError;
  } else {
    return {};
  }
}

/// `Entry<F>::call` goes into a table. `F` is a member of the interface's part, or a plain function.
template <auto Function>
struct Entry;

template <typename Part, typename Result, typename... Arguments, Result (Part::*Member)(Arguments...)>
struct Entry<Member> {
  static Result call(void* self, Arguments... arguments) noexcept {
    Part* part = static_cast<Part*>(static_cast<Interface*>(self)->part);
    return orElse(resultOfFailure<Result>(), [&] { return (part->*Member)(arguments...); });
  }
};

template <typename Result, typename... Arguments, Result (*Function)(Arguments...)>
struct Entry<Function> {
  static Result call(void* /*self*/, Arguments... arguments) noexcept {
    return orElse(resultOfFailure<Result>(), [&] { return Function(arguments...); });
  }
};

/// For a table's entry whose answer is always the same, whatever its arguments.
template <auto Answer>
inline constexpr auto kAlways = [](void* /*self*/, auto... /*arguments*/) { return Answer; };
inline constexpr auto kAccepts = kAlways<v3_result{V3_OK}>;
inline constexpr auto kDeclines = kAlways<v3_result{V3_FALSE}>;
inline constexpr auto kNotImplemented = kAlways<kUnimplemented>;

inline v3_result resultOf(bool succeeded) {
  return succeeded ? V3_OK : V3_FALSE;
}

/// Calls a function of a host's interface.
template <typename Table, typename Function, typename... Arguments>
auto callOn(Table** theirs, Function Table::* function, Arguments... arguments) {
  return (v3_cpp_obj(theirs)->*function)(static_cast<void*>(theirs), arguments...);
}

/// A counted reference to an interface of the host's. It may be empty.
template <typename Table>
class HostReference {
 public:
  HostReference() = default;
  explicit HostReference(Table** theirs) : theirs_(theirs) {
    if (theirs_ != nullptr) {
      v3_cpp_obj_ref(theirs_);
    }
  }
  HostReference(const HostReference&) = delete;
  HostReference& operator=(const HostReference&) = delete;
  HostReference(HostReference&& other) noexcept : theirs_(std::exchange(other.theirs_, nullptr)) {}
  HostReference& operator=(HostReference&& other) noexcept {
    std::swap(theirs_, other.theirs_);
    return *this;
  }
  ~HostReference() {
    if (theirs_ != nullptr) {
      v3_cpp_obj_unref(theirs_);
    }
  }

  /// Empty if `other` is null, or has no such interface.
  template <typename Other>
  static HostReference within(Other** other, Id id) {
    HostReference found;
    if (other != nullptr && v3_cpp_obj_query_interface(other, id, &found.theirs_) != V3_OK) {
      found.theirs_ = nullptr;
    }
    return found;
  }

  /// Returns V3_FALSE if it is empty.
  template <typename Function, typename... Arguments>
  v3_result call(Function Table::* function, Arguments... arguments) const {
    return theirs_ != nullptr ? callOn(theirs_, function, arguments...) : v3_result{V3_FALSE};
  }
  explicit operator bool() const { return theirs_ != nullptr; }

 private:
  Table** theirs_ = nullptr;
};

}  // namespace wavematch::plugin::vst3

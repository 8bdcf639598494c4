#include "core/system/paths.h"

#include <algorithm>

namespace wavematch {
namespace {

Path pathBelowRoot(const Path& path) {
  const Path::string_type& text = path.native();
  const std::size_t rootSize = rootOf(path).native().size();
  return rootSize == 0 ? path : Path(text.substr(std::min(rootSize, text.size()))).relative_path();
}

}  // namespace

bool isAbsolute(const Path& path) {
  return !rootOf(path).empty();
}

std::vector<Path> partsOf(const Path& path) {
  const Path rest = pathBelowRoot(path);
  std::vector<Path> parts(rest.begin(), rest.end());
  if (isAbsolute(path)) {
    parts.insert(parts.begin(), rootOf(path));
  }
  return parts;
}

Path joined(const Path& folder, const Path& name) {
  return isAbsolute(name) ? name : folder / name;
}

Path normalPath(const Path& path) {
  if (!isAbsolute(path)) {
    return path.lexically_normal();
  }
  const Path rest = ("/" / pathBelowRoot(path)).lexically_normal().relative_path();
  return rootOf(path).native() + rest.native();  // In GCC 12, a root's own += can overrun its memory.
}

bool namesOneFile(const Path& one, const Path& other) {
  return nameAsSystemSeesIt(realPath(one)) == nameAsSystemSeesIt(realPath(other));
}

Path wayBetween(const Path& from, const Path& to) {
  const Path start = realPath(from);
  const Path end = realPath(to);
  if (from.empty() || nameAsSystemSeesIt(rootOf(start)) != nameAsSystemSeesIt(rootOf(end))) {
    return {};
  }
  return ("/" / pathBelowRoot(end)).lexically_relative("/" / pathBelowRoot(start));
}

std::string portableTextOf(const Path& path) {
  std::string text = path.string();
  std::ranges::replace(text, static_cast<char>(Path::preferred_separator), '/');
  return text;
}

}  // namespace wavematch

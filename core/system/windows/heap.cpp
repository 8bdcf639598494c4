#include "core/system/heap.h"

#include <malloc.h>

namespace wavematch {

void keepFreedMemory() {}

void useHugePagesInThisThread() {}

void returnFreedMemory() {
  ::_heapmin();
}

}  // namespace wavematch

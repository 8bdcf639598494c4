#include <benchmark/benchmark.h>

#include "tests/driver/editor.h"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const wavematch::test::Desktop desktop;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}

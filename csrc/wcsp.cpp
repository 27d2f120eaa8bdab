// The entry points of ipamir_wcsp.h: they forward to the engine and stop exceptions.
#include <new>

namespace {

template <class Call> int guarded(Call call) try {
  return call() ? IPAMIR_OK : IPAMIR_ERROR_ARGUMENT;
} catch (const std::bad_alloc &) {
  return IPAMIR_ERROR_MEMORY;
} catch (...) {
  return IPAMIR_ERROR_INTERNAL;
}

} // namespace

void *ipamir_wcsp_init(const uint32_t *domain_sizes, size_t count, uint64_t top) {
  void *network = nullptr;
  auto start = [&] { return wcsp_start(network = wcsp_create(), domain_sizes, count, top); };
  if (guarded(start) == IPAMIR_OK) return network;
  wcsp_release(network);
  return nullptr;
}

void ipamir_wcsp_release(void *network) { wcsp_release(network); }

int ipamir_wcsp_add_function(void *network, const uint32_t *scope, size_t arity,
                             uint64_t default_cost, const uint32_t *tuples, const uint64_t *costs,
                             size_t count) {
  return guarded(
      [&] { return wcsp_add_function(network, scope, arity, default_cost, tuples, costs, count); });
}

int ipamir_wcsp_raise_bound(void *network, uint64_t steps, int *finished) {
  return guarded([&] { return *finished = wcsp_raise_bound(network, steps), true; });
}

uint64_t ipamir_wcsp_lower_bound(void *network) { return wcsp_lower_bound(network); }

int ipamir_wcsp_encode(void *network) {
  return guarded([&] { return wcsp_encode(network), true; });
}

const int32_t *ipamir_wcsp_hard(void *network, size_t *length) {
  return wcsp_hard(network, length);
}

const int32_t *ipamir_wcsp_soft(void *network, size_t *length) {
  return wcsp_soft(network, length);
}

const uint64_t *ipamir_wcsp_weights(void *network, size_t *length) {
  return wcsp_weights(network, length);
}

const int32_t *ipamir_wcsp_literals(void *network, size_t *length) {
  return wcsp_literals(network, length);
}

int32_t ipamir_wcsp_max_variable(void *network) { return wcsp_max_variable(network); }

/* Linked into each program. It tells norkit of failed asserts and of the heap in use. */
#include <malloc.h>
#include <stddef.h>

__attribute__((import_module("env"), import_name("nk_assert_failed"))) _Noreturn void
nk_assert_failed(const char *expression, const char *file, int line);

__attribute__((import_module("env"), import_name("nk_heap_changed"))) void nk_heap_changed(int bytes);

_Noreturn void __assert_fail(const char *expression, const char *file, int line, const char *function) {
  (void)function;
  nk_assert_failed(expression, file, line);
}

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
void __real_free(void *block);

static void *counted(void *block) {
  nk_heap_changed((int)malloc_usable_size(block));
  return block;
}

void *__wrap_malloc(size_t size) { return counted(__real_malloc(size)); }

void *__wrap_calloc(size_t count, size_t size) { return counted(__real_calloc(count, size)); }

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
  return counted(__real_aligned_alloc(alignment, size));
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
  int error = __real_posix_memalign(block, alignment, size);
  if (!error) counted(*block);
  return error;
}

void *__wrap_realloc(void *block, size_t size) {
  int before = (int)malloc_usable_size(block);
  void *moved = __real_realloc(block, size);
  if (moved) nk_heap_changed((int)malloc_usable_size(moved) - before);
  return moved;
}

void __wrap_free(void *block) {
  nk_heap_changed(-(int)malloc_usable_size(block));
  __real_free(block);
}

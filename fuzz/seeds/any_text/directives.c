#include <a.h>
#define EACH(x) for (;x;)
#if A
int f(int a) {
#elif 0
it's
#else
int f() {
#endif
  EACH(a) g();
}

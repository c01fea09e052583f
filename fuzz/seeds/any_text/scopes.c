typedef int T;
int f(T a, int (*g)(T)) {
  if (a) return (T)*g(1);
  else { T T; T++ }

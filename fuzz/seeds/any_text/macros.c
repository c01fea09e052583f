API size_t CALL f(LIST(T) x UNUSED) {
  __asm { nop }
  LOCK(x)
  retrun ({ "a" FMT "b"; });
}
struct s { [[x]] int a : 3; } v = { .a = 1 [2] };

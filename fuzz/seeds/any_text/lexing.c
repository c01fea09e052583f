char *s = "a, b;
int c = 'x, d =< 0x1p-3;
puts(“hi”);
in\
t e<:1:>; /* open
#define until(x) while (!(x))
#define TRY(x) if (x) return x
#define OPEN for (;;) {
#define CLOSE }
#define next ; b =
#define nothing
#define same(...) __VA_ARGS__
#define glue(a, b) a ## b

int first(int a, int b)
{
    do
        a++;
    until(a > /* the limit */ b);
    TRY(a);
    else TRY(b);
    else a = 1 next 2;
    return a nothing nothing same(+ b);
}

same(static int) table[] = same({) 1, 2 same(, 3) };

int second(int a, int b)
{
    OPEN
        if (a) b--; glue(el, se) break;
        a = same(b *) 2;
    }
    if (a) {
        g(a, "text");
    CLOSE
    return b;
}

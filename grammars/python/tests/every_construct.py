#!/usr/bin/env python3
"""Every construct of Python 3.15. It parses, but is not meant to run."""

import a, b.c as d
from . import e
from ...f.g import (h as i, j,)
from k import *

type Pair[T: int = bool, *Ts = *tuple[int], **P = [int]] = tuple[T, T]

numbers = 0, 00, 1_000, 0xFF_FF, 0o17, 0b1, 1., .5, 09.5e-3, 1e9, 2j, 1.5J, 1if a else 2
constants = None, True, False, ...
strings = 'a' "b" u'\x41\u0041\U00000041\N{EN DASH}\d' r'\x\'' '''a''b
''' """""", b'\xff' Rb"\x" b'''
'''
f_strings = f"a{b}{{c}}{d = !r:>{width}.{digits}}" rf'\N{e}\{f}' f"{f"{f"{g}"}"}" f'''{
    h  # A comment.
    :#x}'' '''
größe = a + \
    b

a = b.c = d[0] = e
a, (b, [c, *d]), () = *e, f
(a) += 1; a.b **= 2; a[b] @= yield;
a: int
(a): list[int] = 1, 2
del a, (b.c, [d[0]]),
assert a, "why"

a = b if c else lambda d, /, e=1, *f, g, **h: not i or j and k
a = b < c <= d is not e not in f | g ^ h & i << j + k * -l ** ~m
a = (b), (), (b,), [], [b, *c], {b, *c}, {}, {b: c, **d}, (b := 1)
a = (b for b in c), [b async for b, c in d if e if f for g in h], {b for b in c}, {b: c for b in d}
a[b], a[:], a[b:c:d, ::e, ...], a[*b], a[b := 1]
f(), f(a, *b, c := 1, d=1, *e, **f, g=2,), f(a for a in b)

match = case = type = _ = match(case)[type]
match[a]: int
type(a).b = 1

if a := b:
    pass
elif c: pass; pass
else:

  # A comment may stand anywhere.
    while a:
        break
    else:
        for a, *b in *c, d:
            continue
        else:
            raise

try:
    raise A from b
except (A, B) as c:
    pass
except:
    pass
else:
    pass
finally:
    pass

try: pass
except* A: pass

with a as b, c as (d, e): pass
with (a as b, c,): pass
with (a, b) as c, (d).e: pass


@a.b(c)
@d
class A[T](B, metaclass=C):
    async def f[U](self, a: int, /, b=1, *c: *Ts, d: int = 2, **e: str) -> None:
        global g, h
        async with await a as b:
            async for c in d:
                yield c, d

    def g(*, a):
        nonlocal b
        return (yield from a), b


match a, *b:
    case 1 | -2 | 3 + 4j | -5j | "a" "b" | b"c" | None | Colour.RED:
        pass
    case [a, *_] | (a, *b) | (a) | () as c if c:
        pass
    case {"a": b, c.d: _, **rest}, *others:
        pass
    case shapes.Point(a, y=b,) | Origin():
        pass
lazy import json
greeting = t"Hello, {name}" rt'{mark!r}'

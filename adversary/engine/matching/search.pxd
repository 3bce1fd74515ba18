cimport cython

from adversary.engine.matching.forest cimport Forest
from adversary.engine.matching.storage cimport Copyable, Stack

cdef int NONE, GOES_ON, CLOSED, MERGED, FOUND_PATH

@cython.final
cdef class Front(Copyable):
    cdef public Stack waiting, taken, queue, grown, touched
    cdef public long long stamp
    cdef public int source, scanned

    cdef void restart(self, long long stamp, int source)

cdef class Search(Forest):
    cdef public Stack seeds
    cdef public int open
    cdef public Front holder, challenger
    cdef public list path

    cdef void settle(self)
    cdef bint scan(self, int v)
    cdef bint join(self, int u, int v)
    @cython.locals(v=int)
    cdef void apply(self, list path)
    cdef void regraft(self, Stack loose)
    cdef void extend(self, int v, int w)
    @cython.locals(steps=int, front=Front, rival=Front)
    cdef void race(self, int seed)
    cdef int grow(self, Front front, long long rival_odd, int steps)
    cdef int meet(self, Front front, int v, int w)
    cdef void withdraw(self, Front front)

cimport cython

from adversary.engine.graph cimport TypedGraph

cdef int NONE

cdef class Referee(TypedGraph):
    cdef public list observers
    cdef public long long events, opt, flips, blocked, _worst_opt, _worst_alg
    cdef public object worst_ratio, _algorithm, _mirror, board
    cdef public dict _assigned

    cdef _arrive(self, event, u, v)
    cdef _depart(self, event, u, v)
    cdef tuple _ask(self, event)
    cdef dict _read(self, reply)
    @cython.locals(a=int, b=int, end=int, other=int, rival=int)
    cdef tuple _flip(self, dict edges)

cdef bint is_plain(vertex) noexcept

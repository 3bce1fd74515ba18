cimport cython

from adversary.engine.matching.storage cimport Graph, Stack

cdef int NONE

cdef class Forest(Graph):
    cdef public int[::1] mate, parent, link, near, far, orphan_above
    cdef public long long[::1] label, mark
    cdef public long long last_mark
    cdef public Stack turned, orphans, loose, scratch

    cdef void add_room(self, int count)
    cdef long long new_mark(self)
    cdef int base(self, int v)
    cdef int common_base(self, int a, int b)
    cdef void contract(self, int u, int v, int top)
    cdef void contract_side(self, int near, int far, int top)
    @cython.locals(even=int, stop=int, start=int, end=int)
    cdef list augmenting_path(self, int u, int v)
    @cython.locals(u=int, v=int)
    cdef void augment(self, list path)
    cdef void cut(self, int top)
    cdef void adopt_orphans(self)
    cdef bint has_root(self, int v, long long rooted, long long stranded)

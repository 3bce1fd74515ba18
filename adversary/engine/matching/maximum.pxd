cimport cython

from adversary.engine.matching.search cimport Search

cdef int NONE

@cython.final
cdef class MaximumMatching(Search):
    cdef public dict numbers
    cdef public list names
    cdef public int[::1] shortcut
    cdef public int size

    @cython.locals(place=int)
    cpdef int find(self, name)
    cpdef int number(self, name)
    @cython.locals(v=int)
    cpdef partner(self, name)
    cpdef list insert(self, int u, int v)
    cpdef list delete(self, int u, int v)
    cdef int unhook(self, int u, int v)
    cdef void plant(self, int root)
    cdef list finish(self)

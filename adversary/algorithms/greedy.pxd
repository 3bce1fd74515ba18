cimport cython

from adversary.engine.matching.maximum cimport MaximumMatching
from adversary.engine.matching.storage cimport Copyable

cdef class Greedy(Copyable):
    cdef public MaximumMatching _usable
    cdef public set _frozen
    cdef public object _k

    @cython.locals(a=int, b=int, end=int, other=int)
    cdef list _flip(self, board, list edges)

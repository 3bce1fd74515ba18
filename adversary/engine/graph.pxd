from adversary.engine.matching.maximum cimport MaximumMatching
from adversary.engine.matching.storage cimport Copyable

cdef int NONE
cdef long long KEY_BASE

cdef class TypedGraph(Copyable):
    cdef public object k
    cdef public str model
    cdef public long long alg
    cdef public MaximumMatching _optimum
    cdef public int[::1] _mate
    cdef public dict _types

cpdef long long edge_key(long long a, long long b) noexcept

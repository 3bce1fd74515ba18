cimport cython

cdef class Copyable:
    pass

@cython.final
cdef class Stack(Copyable):
    cdef public int[::1] items
    cdef public int size

    cdef void push(self, int item)
    cdef int pop(self)
    cdef void push_all(self, Stack other)

cdef class Graph(Copyable):
    cdef public int[::1] first, end, limit, slots
    cdef public Py_ssize_t slots_used

    cdef void add_room(self, int count)
    cpdef list neighbors(self, int v)
    cpdef bint has_edge(self, int u, int v)
    cdef int slot_of(self, int u, int v)
    cdef void attach(self, int u, int v)
    cdef void detach(self, int u, int v)
    cdef void make_room_at(self, int v)
    cdef void repack(self, int spare)

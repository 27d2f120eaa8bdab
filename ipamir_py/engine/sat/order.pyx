from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.literals cimport literal, positive


cdef inline Var next_unassigned(Order* order, const int8_t* values) noexcept nogil:
    cdef Var variable
    cdef uint64_t* word
    while order.heap.size:
        variable = order.pop_most_active()
        if values[positive(variable)] == 0:
            return variable
    while True:
        word = &order.idle[order.first_idle_word]
        while word[0]:
            variable = (order.first_idle_word << 6) + lowest_bit(word[0])
            word[0] &= word[0] - 1
            if values[positive(variable)] == 0:
                return variable
        order.first_idle_word += 1


cdef cppclass Order:
    void add_variable() noexcept nogil:
        cdef Var variable = this.place.size
        if variable == 0:
            this.increment = 1
        this.activity.push(0)
        this.place.push(NONE)
        this.phases.push(Phases(0, 0, 0))
        this.idle.grow((variable >> 6) + 1)
        make_available(this, literal(variable, False))

    Lit next_decision(const int8_t* values, bint use_targets) noexcept nogil:
        cdef Var variable = next_unassigned(this, values)
        cdef Phases phases = this.phases[variable]
        if use_targets and phases.target:
            return literal(variable, phases.target > 0)
        if phases.preferred:
            return literal(variable, phases.preferred > 0)
        return literal(variable, phases.saved > 0)

    void bump(Var variable) noexcept nogil:
        this.activity[variable] += this.increment
        if this.place[variable] != NONE:
            this.sift_up(variable, this.place[variable])

    void decay(double factor) noexcept nogil:
        this.increment /= factor
        if this.increment > 1e100:
            this.increment *= 1e-100
            for variable in range(this.activity.size):
                this.activity[variable] *= 1e-100

    void insert(Var variable) noexcept nogil:
        this.heap.push(variable)
        this.sift_up(variable, this.heap.size - 1)

    void sift_up(Var variable, uint32_t index) noexcept nogil:
        cdef double activity = this.activity[variable]
        cdef Var parent
        while index:
            parent = this.heap[(index - 1) >> 1]
            if this.activity[parent] >= activity:
                break
            this.heap[index] = parent
            this.place[parent] = index
            index = (index - 1) >> 1
        this.heap[index] = variable
        this.place[variable] = index

    Var pop_most_active() noexcept nogil:
        cdef Var top = this.heap[0]
        cdef Var sinking = this.heap.pop()
        cdef Var* heap = this.heap.data
        cdef double* activity = this.activity.data
        cdef uint32_t index = 0
        cdef uint32_t child = 1
        this.place[top] = NONE
        if this.heap.size == 0:
            return top
        while child < this.heap.size:
            if child + 1 < this.heap.size:
                child += activity[heap[child + 1]] > activity[heap[child]]
            if activity[heap[child]] <= activity[sinking]:
                break
            heap[index] = heap[child]
            this.place[heap[index]] = index
            index = child
            child = 2 * index + 1
        heap[index] = sinking
        this.place[sinking] = index
        return top

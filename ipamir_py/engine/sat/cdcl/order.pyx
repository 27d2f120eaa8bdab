from ipamir_py.engine.base.arithmetic cimport lowest_bit
from ipamir_py.engine.base.containers cimport check
from ipamir_py.engine.base.literals cimport literal, positive


cdef inline Var take_lowest(Vec[uint64_t]& bits, uint32_t word) noexcept nogil:
    cdef Var variable = (word << 6) + lowest_bit(bits[word])
    bits[word] &= bits[word] - 1
    return variable


cdef inline bint enqueue_returning(
    Order* order, const int8_t* values, uint32_t steps
) noexcept nogil:
    while order.first_returning_word < order.returning.size:
        while order.returning[order.first_returning_word]:
            if steps == 0:
                return False
            steps -= 1
            variable = take_lowest(order.returning, order.first_returning_word)
            if values[positive(variable)] == 0:
                enqueue(order, variable)
        order.first_returning_word += 1
    return True


cdef inline bint is_open(Order* order, const int8_t* values, Var variable) noexcept nogil:
    return values[positive(variable)] == 0 and not order.phases[variable].is_eliminated


cdef cppclass Order:
    void add_variable() noexcept nogil:
        cdef Var variable = this.place.size
        if variable == 0:
            this.increment = 1
        this.activity.push(0)
        this.place.push(NONE)
        this.phases.push(Phases(0, 0, 0, 0, 0, False))
        this.idle.grow((variable >> 6) + 1)
        this.returning.grow(this.idle.size)
        make_available(this, literal(variable, False))

    Var next_variable(const int8_t* values, uint32_t steps) noexcept nogil:
        cdef Var variable
        if not enqueue_returning(this, values, steps):
            return NONE
        while this.heap.size:
            if steps == 0:
                return NONE
            steps -= 1
            variable = this.pop_most_active()
            if is_open(this, values, variable):
                return variable
        while True:
            while this.idle[this.first_idle_word]:
                variable = take_lowest(this.idle, this.first_idle_word)
                if is_open(this, values, variable):
                    return variable
            this.first_idle_word += 1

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
        check(this.place[variable] == NONE, "a variable is in the heap once")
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

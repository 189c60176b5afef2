"""One pass of AdaGrad for a conditional random field over word lattices.

Only + - * / and sqrt touch the weights, so that every machine learns the same ones.
"""

import numpy as np

from libc.math cimport floor, frexp, ldexp, sqrt


cdef inline double decay(double cost) noexcept nogil:
    """exp(-cost) to five digits. The C library's last digit differs between processors."""
    if cost > 100:
        return 0
    cdef double power = -max(cost, -100.0) * 1.4426950408889634
    cdef double whole = floor(power + 0.5), x = (power - whole) * 0.6931471805599453
    return ldexp(1 + x * (1 + x * (0.5 + x * (1 / 6.0 + x * (1 / 24.0 + x / 120.0)))), <int>whole)


cdef class Field:
    cdef const int[:, ::1] edges, features
    cdef const float[:, ::1] values
    cdef const float[::1] offsets
    cdef const int[::1] classes, groups
    cdef const long long[::1] firsts
    cdef const double[:, ::1] base
    cdef double[::1] weights, squares, gradient, alpha
    cdef int[::1] touched, scales
    cdef unsigned char[::1] is_touched
    # By side (0 ends at a position, 1 starts there), position and class.
    cdef double[:, :, ::1] sums, shares
    cdef int[:, :, ::1] active
    cdef int[:, ::1] counts
    cdef int size, edge_class, touched_count

    def __init__(self, edges, firsts, features, values, offsets, classes, groups, base, weights, squares, edge_class):
        self.edges, self.firsts, self.features, self.values = edges, firsts, features, values
        self.offsets, self.classes, self.groups, self.base = offsets, classes, groups, base
        self.weights, self.edge_class, self.size = weights, edge_class, len(groups)
        self.squares, self.gradient = squares, np.zeros(len(weights))
        self.touched, self.is_touched = np.zeros(len(weights), np.intc), np.zeros(len(weights), np.uint8)
        self.alpha = np.zeros(np.diff(firsts).max())
        shape = (2, edges[:, 1].max() + 1, self.size)
        self.sums, self.shares, self.active = np.zeros(shape), np.zeros(shape), np.zeros(shape, np.intc)
        self.counts, self.scales = np.zeros(shape[:2], np.intc), np.zeros(shape[1], np.intc)

    cdef inline double connection(self, int cls, int before) noexcept nogil:
        cdef int row = cls * self.size, group_row = self.groups[cls] * self.size, group = self.groups[before]
        return (
            self.base[cls, before] + self.weights[row + before] + self.weights[row + group]
            + self.weights[group_row + before] + self.weights[group_row + group]
        )

    cdef inline void push(self, int feature, double amount) noexcept nogil:
        if not self.is_touched[feature]:
            self.is_touched[feature] = True
            self.touched[self.touched_count] = feature
            self.touched_count += 1
        self.gradient[feature] += amount

    cdef inline void collect(self, int side, int position, int cls, double amount) noexcept nogil:
        if amount > 0 and self.sums[side, position, cls] == 0:
            self.active[side, position, self.counts[side, position]] = cls
            self.counts[side, position] += 1
        self.sums[side, position, cls] += amount

    cdef double entering(self, int position, int cls) noexcept nogil:
        cdef int index, before
        cdef double total = 0
        if self.sums[1, position, cls] == 0:
            for index in range(self.counts[0, position]):
                before = self.active[0, position, index]
                total += self.sums[0, position, before] * decay(self.connection(cls, before))
            self.collect(1, position, cls, total)
        return self.sums[1, position, cls]

    cdef bint forward(self, long long first, long long last, bint gold) noexcept nogil:
        cdef int length = self.edges[last - 1, 1], position, index, row, start, power
        cdef long long edge = first, begun
        cdef double cost, total
        for position in range(length + 1):
            for row in range(2):
                for index in range(self.counts[row, position]):
                    start = self.active[row, position, index]
                    self.sums[row, position, start] = self.shares[row, position, start] = 0
                self.counts[row, position] = 0
        self.collect(0, 0, self.edge_class, 1)
        for position in range(1, length + 1):
            begun, total = edge, 0
            while edge < last and self.edges[edge, 1] == position:
                self.alpha[edge - first] = 0
                if self.edges[edge, 3] or not gold:
                    start, row = self.edges[edge, 0], self.edges[edge, 2]
                    cost = self.offsets[row]
                    for index in range(self.features.shape[1]):
                        cost += self.weights[self.features[row, index]] * self.values[row, index]
                    self.alpha[edge - first] = ldexp(
                        self.entering(start, self.classes[row]) * decay(min(cost, 100.0)),
                        self.scales[start] - self.scales[position - 1],
                    )
                    total += self.alpha[edge - first]
                edge += 1
            frexp(total, &power)
            self.scales[position] = self.scales[position - 1] + power
            while begun < edge:
                self.alpha[begun - first] = ldexp(self.alpha[begun - first], -power)
                self.collect(0, position, self.classes[self.edges[begun, 2]], self.alpha[begun - first])
                begun += 1
        return self.entering(length, self.edge_class) > 0

    cdef void backward(self, long long first, long long last, double sign) noexcept nogil:
        cdef int length = self.edges[last - 1, 1], position, index, other, cls, before, row
        cdef long long edge = last - 1
        cdef double share, ratio
        self.shares[1, length, self.edge_class] = 1
        for position in range(length, -1, -1):
            for index in range(self.counts[1, position]):
                cls = self.active[1, position, index]
                if self.shares[1, position, cls] < 1e-5:
                    continue
                ratio = self.shares[1, position, cls] / self.sums[1, position, cls]
                for other in range(self.counts[0, position]):
                    before = self.active[0, position, other]
                    share = ratio * self.sums[0, position, before] * decay(self.connection(cls, before))
                    self.shares[0, position, before] += share
                    if share > 1e-4:
                        self.push(cls * self.size + before, sign * share)
                        self.push(cls * self.size + self.groups[before], sign * share)
                        self.push(self.groups[cls] * self.size + before, sign * share)
                        self.push(self.groups[cls] * self.size + self.groups[before], sign * share)
            while edge >= first and self.edges[edge, 1] == position:
                if self.alpha[edge - first] > 0:
                    row = self.edges[edge, 2]
                    cls = self.classes[row]
                    share = self.shares[0, position, cls] * self.alpha[edge - first] / self.sums[0, position, cls]
                    self.shares[1, self.edges[edge, 0], cls] += share
                    if share > 1e-4:
                        for index in range(self.features.shape[1]):
                            self.push(self.features[row, index], sign * share * self.values[row, index])
                edge -= 1

    def learn(self, const long long[::1] order, double rate):
        cdef int used = 0, index, feature
        cdef long long first, last, step
        cdef double slope
        with nogil:
            for step in range(order.shape[0]):
                first, last = self.firsts[order[step]], self.firsts[order[step] + 1]
                if first == last or not self.forward(first, last, True):
                    continue
                self.backward(first, last, 1)
                self.forward(first, last, False)
                self.backward(first, last, -1)
                for index in range(self.touched_count):
                    feature = self.touched[index]
                    slope = self.gradient[feature]
                    self.squares[feature] += slope * slope
                    self.weights[feature] -= rate * slope / sqrt(self.squares[feature])
                    self.gradient[feature], self.is_touched[feature] = 0, False
                self.touched_count = 0
                used += 1
        return used

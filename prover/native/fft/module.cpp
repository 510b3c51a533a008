// jkprime._fft: the Python face of the kernels. jkprime/_fft.pyi describes it.
#include "../binding.hpp"  // first, as Python.h must be

#include <cstring>
#include <stdexcept>

#include "kernels.hpp"

namespace {

using binding::list_of;
using jk::Kernels;

std::vector<const Kernels*> supported() {
    std::vector<const Kernels*> found;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        found.push_back(&jk::AVX512);
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) found.push_back(&jk::AVX2);
#endif
    found.push_back(&jk::PORTABLE);
    return found;
}

const Kernels& kernels_named(const char* name) {
    for (const Kernels* kernels : supported())
        if (!std::strcmp(kernels->name, name)) return *kernels;
    throw std::invalid_argument("this processor lacks that instruction set");
}

const jk::Sequence& sequence_named(const char* name) {
    for (const jk::Sequence* sequence : {&jk::J, &jk::F})
        if (!std::strcmp(sequence->name, name)) return *sequence;
    throw std::invalid_argument("there is no such sequence");
}

struct Transform {
    const Kernels& kernels;
    jk::Plan plan;
};
constexpr const char* CAPSULE = "jkprime._fft.Transform";

const Transform& transform_in(PyObject* capsule) {
    if (!PyCapsule_IsValid(capsule, CAPSULE)) throw std::invalid_argument("not a transform");
    return *static_cast<Transform*>(PyCapsule_GetPointer(capsule, CAPSULE));
}

// `method` releases these. A destructor must not: see binding::without_gil.
struct Buffer : Py_buffer {
    std::int32_t* digits(const Transform& t) const {
        if (len != Py_ssize_t(8) * t.plan.length || reinterpret_cast<std::uintptr_t>(buf) % 4)
            throw std::invalid_argument("an element is two int32 for each digit");
        return static_cast<std::int32_t*>(buf);
    }
};
using Buffers = Buffer[3];

template <class Work>
PyObject* without_gil(Work work) {
    return PyFloat_FromDouble(binding::without_gil(work));
}

PyObject* instruction_sets(PyObject*, Buffers&) {
    return list_of(supported(), [](const Kernels* k) { return PyUnicode_FromString(k->name); });
}

PyObject* cost(PyObject* args, Buffers&) {
    int length;
    const char* name;
    if (!PyArg_ParseTuple(args, "is", &length, &name)) return nullptr;
    return PyFloat_FromDouble(jk::cost(length, kernels_named(name).lanes));
}

PyObject* transform(PyObject* args, Buffers&) {
    long long k;
    int length;
    const char *sequence, *name;
    if (!PyArg_ParseTuple(args, "sLis", &sequence, &k, &length, &name)) return nullptr;
    const Kernels& kernels = kernels_named(name);
    auto* made = new Transform{kernels, {sequence_named(sequence), k, length, kernels.lanes}};
    PyObject* capsule = PyCapsule_New(made, CAPSULE, [](PyObject* c) { delete &transform_in(c); });
    if (!capsule) delete made;
    return capsule;
}

PyObject* places(PyObject* args, Buffers&) {
    PyObject* capsule;
    if (!PyArg_ParseTuple(args, "O", &capsule)) return nullptr;
    return list_of(transform_in(capsule).plan.places, PyLong_FromLongLong);
}

PyObject* power(PyObject* args, Buffers& buffers) {
    PyObject* capsule;
    Buffer &x = buffers[0], &multipliers = buffers[1];
    if (!PyArg_ParseTuple(args, "Ow*y*", &capsule, &x, &multipliers)) return nullptr;
    const Transform& t = transform_in(capsule);
    const auto* bytes = static_cast<const unsigned char*>(multipliers.buf);
    return without_gil(
        [&] { return t.kernels.power(t.plan, x.digits(t), bytes, multipliers.len); });
}

PyObject* multiply(PyObject* args, Buffers& buffers) {
    PyObject* capsule;
    Buffer &x = buffers[0], &y = buffers[1];
    if (!PyArg_ParseTuple(args, "Ow*y*", &capsule, &x, &y)) return nullptr;
    const Transform& t = transform_in(capsule);
    return without_gil([&] { return t.kernels.multiply(t.plan, x.digits(t), y.digits(t)); });
}

PyObject* add(PyObject* args, Buffers& buffers) {
    PyObject* capsule;
    Buffer &x = buffers[0], &y = buffers[1];
    short m;
    if (!PyArg_ParseTuple(args, "Ow*y*h", &capsule, &x, &y, &m)) return nullptr;
    const Transform& t = transform_in(capsule);
    return without_gil([&] { return t.kernels.add(t.plan, x.digits(t), y.digits(t), m); });
}

PyObject* chain(PyObject* args, Buffers& buffers) {
    PyObject* capsule;
    Buffer &U = buffers[0], &V = buffers[1];
    int doubling;
    Py_ssize_t count;
    if (!PyArg_ParseTuple(args, "Ow*w*pn", &capsule, &U, &V, &doubling, &count)) return nullptr;
    if (count < 0) throw std::invalid_argument("the number of steps is negative");
    const Transform& t = transform_in(capsule);
    return without_gil(
        [&] { return t.kernels.chain(t.plan, U.digits(t), V.digits(t), doubling, count); });
}

PyObject* doublings(PyObject* args, Buffers& buffers) {
    PyObject* capsule;
    Buffer &U = buffers[0], &V = buffers[1], &Y = buffers[2];
    Py_ssize_t count;
    if (!PyArg_ParseTuple(args, "Ow*w*w*n", &capsule, &U, &V, &Y, &count)) return nullptr;
    if (count < 0) throw std::invalid_argument("the number of steps is negative");
    const Transform& t = transform_in(capsule);
    return without_gil(
        [&] { return t.kernels.doublings(t.plan, U.digits(t), V.digits(t), Y.digits(t), count); });
}

PyObject* peak(PyObject* args, Buffers&) {
    const char* name;
    unsigned int rounds;
    if (!PyArg_ParseTuple(args, "sI", &name, &rounds)) return nullptr;
    return without_gil([&] { return kernels_named(name).peak(rounds); });
}

template <PyObject* FUNCTION(PyObject*, Buffers&)>
PyObject* method(PyObject*, PyObject* args) {
    Buffers buffers{};
    PyObject* result = binding::guarded([&] { return FUNCTION(args, buffers); });
    for (Buffer& buffer : buffers) PyBuffer_Release(&buffer);
    return result;
}

#define METHOD(name) {#name, method<name>, METH_VARARGS, nullptr}
PyMethodDef METHODS[] = {METHOD(instruction_sets), METHOD(cost),  METHOD(transform),
                         METHOD(places),           METHOD(power), METHOD(multiply),
                         METHOD(add),              METHOD(chain), METHOD(doublings),
                         METHOD(peak),             {}};
PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, "_fft", nullptr, 0, METHODS, {}, {}, {}, {}};

}  // namespace

PyMODINIT_FUNC PyInit__fft() { return PyModuleDef_Init(&MODULE); }

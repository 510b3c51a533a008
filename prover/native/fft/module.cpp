// jkprime._fft: the Python face of the kernels. jkprime/_fft.pyi describes it.
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <cstring>
#include <new>
#include <stdexcept>

#include "kernels.hpp"

namespace {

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

struct Buffer : Py_buffer {
    Buffer() : Py_buffer{} {}
    ~Buffer() { PyBuffer_Release(this); }
    std::int32_t* digits(const Transform& t) const {
        if (len != Py_ssize_t(8) * t.plan.length || reinterpret_cast<std::uintptr_t>(buf) % 4)
            throw std::invalid_argument("an element is two int32 for each digit");
        return static_cast<std::int32_t*>(buf);
    }
};

template <class Work>
PyObject* without_gil(Work work) {
    struct Released {
        PyThreadState* state = PyEval_SaveThread();
        ~Released() { PyEval_RestoreThread(state); }
    };
    const double result = (Released(), work());
    return PyFloat_FromDouble(result);
}

template <class Items, class Convert>
PyObject* list_of(const Items& items, Convert convert) {
    PyObject* list = PyList_New(items.size());
    for (std::size_t i = 0; list && i < items.size(); i++) {
        if (PyObject* item = convert(items[i]))
            PyList_SET_ITEM(list, i, item);
        else
            Py_CLEAR(list);
    }
    return list;
}

PyObject* instruction_sets(PyObject*) {
    return list_of(supported(), [](const Kernels* k) { return PyUnicode_FromString(k->name); });
}

PyObject* cost(PyObject* args) {
    int length;
    const char* name;
    if (!PyArg_ParseTuple(args, "is", &length, &name)) return nullptr;
    return PyFloat_FromDouble(jk::cost(length, kernels_named(name).lanes));
}

PyObject* transform(PyObject* args) {
    long long k;
    int length;
    const char *sequence, *name;
    if (!PyArg_ParseTuple(args, "sLis", &sequence, &k, &length, &name)) return nullptr;
    const Kernels& kernels = kernels_named(name);
    auto* made = new Transform{kernels, jk::Plan(sequence_named(sequence), k, length, kernels.lanes)};
    PyObject* capsule = PyCapsule_New(made, CAPSULE, [](PyObject* c) { delete &transform_in(c); });
    if (!capsule) delete made;
    return capsule;
}

PyObject* places(PyObject* args) {
    PyObject* capsule;
    if (!PyArg_ParseTuple(args, "O", &capsule)) return nullptr;
    return list_of(transform_in(capsule).plan.places, PyLong_FromLongLong);
}

PyObject* power(PyObject* args) {
    PyObject* capsule;
    Buffer x, multipliers;
    if (!PyArg_ParseTuple(args, "Ow*y*", &capsule, &x, &multipliers)) return nullptr;
    const Transform& t = transform_in(capsule);
    const auto* bytes = static_cast<const unsigned char*>(multipliers.buf);
    return without_gil([&] { return t.kernels.power(t.plan, x.digits(t), bytes, multipliers.len); });
}

PyObject* multiply(PyObject* args) {
    PyObject* capsule;
    Buffer x, y;
    if (!PyArg_ParseTuple(args, "Ow*y*", &capsule, &x, &y)) return nullptr;
    const Transform& t = transform_in(capsule);
    return without_gil([&] { return t.kernels.multiply(t.plan, x.digits(t), y.digits(t)); });
}

PyObject* add(PyObject* args) {
    PyObject* capsule;
    Buffer x, y;
    short m;
    if (!PyArg_ParseTuple(args, "Ow*y*h", &capsule, &x, &y, &m)) return nullptr;
    const Transform& t = transform_in(capsule);
    return without_gil([&] { return t.kernels.add(t.plan, x.digits(t), y.digits(t), m); });
}

PyObject* chain(PyObject* args) {
    PyObject* capsule;
    Buffer U, V;
    int doubling;
    Py_ssize_t count;
    if (!PyArg_ParseTuple(args, "Ow*w*pn", &capsule, &U, &V, &doubling, &count)) return nullptr;
    if (count < 0) throw std::invalid_argument("the number of steps is negative");
    const Transform& t = transform_in(capsule);
    return without_gil(
        [&] { return t.kernels.chain(t.plan, U.digits(t), V.digits(t), doubling, count); });
}

PyObject* doublings(PyObject* args) {
    PyObject* capsule;
    Buffer U, V, Y;
    Py_ssize_t count;
    if (!PyArg_ParseTuple(args, "Ow*w*w*n", &capsule, &U, &V, &Y, &count)) return nullptr;
    if (count < 0) throw std::invalid_argument("the number of steps is negative");
    const Transform& t = transform_in(capsule);
    return without_gil(
        [&] { return t.kernels.doublings(t.plan, U.digits(t), V.digits(t), Y.digits(t), count); });
}

PyObject* peak(PyObject* args) {
    const char* name;
    unsigned int rounds;
    if (!PyArg_ParseTuple(args, "sI", &name, &rounds)) return nullptr;
    return without_gil([&] { return kernels_named(name).peak(rounds); });
}

template <PyObject* FUNCTION(PyObject*)>
PyObject* guarded(PyObject*, PyObject* args) {
    try {
        return FUNCTION(args);
    } catch (const std::bad_alloc&) {
        return PyErr_NoMemory();
    } catch (const std::exception& error) {
        PyErr_SetString(PyExc_ValueError, error.what());
        return nullptr;
    }
}

#define METHOD(name) {#name, guarded<name>, METH_VARARGS, nullptr}
PyMethodDef METHODS[] = {METHOD(instruction_sets), METHOD(cost),  METHOD(transform),
                         METHOD(places),           METHOD(power), METHOD(multiply),
                         METHOD(add),              METHOD(chain), METHOD(doublings),
                         METHOD(peak),             {}};
PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, "_fft", nullptr, 0, METHODS, {}, {}, {}, {}};

}  // namespace

PyMODINIT_FUNC PyInit__fft() { return PyModuleDef_Init(&MODULE); }

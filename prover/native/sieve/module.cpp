// jkprime._sieve: the Python face of sieve.hpp. _sieve.pyi documents it.
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <algorithm>
#include <stdexcept>

#include "sieve.hpp"

namespace {

using namespace jksieve;

struct WithoutGil {
    PyThreadState* state = PyEval_SaveThread();
    ~WithoutGil() { PyEval_RestoreThread(state); }
};

PyObject* sieve(PyObject*, PyObject* arguments) {
    long long first, last, low, high;
    const char *method, *sequence = "J";
    if (!PyArg_ParseTuple(arguments, "LLLLs|s", &first, &last, &low, &high, &method, &sequence))
        return nullptr;
    // Out of range stays out of range after narrowing, and is refused below.
    const auto narrow = [](long long k) { return u32(std::clamp<long long>(k, 0, MAX_K + 1)); };
    try {
        const Task task{sequence_named(sequence), narrow(first), narrow(last), u64(low), u64(high)};
        Outcome outcome;
        {
            const std::string name = method;
            const WithoutGil released;
            outcome = name == "recurrence" ? by_recurrence(task) : by_logarithms(task, name);
        }
        const auto& factors = outcome.factors;
        return Py_BuildValue("y#K",
                             factors.empty() ? "" : reinterpret_cast<const char*>(factors.data()),
                             Py_ssize_t(factors.size() * sizeof(Factor)),
                             static_cast<unsigned long long>(outcome.primes));
    } catch (const std::invalid_argument& error) {
        PyErr_SetString(PyExc_ValueError, error.what());
        return nullptr;
    } catch (const std::bad_alloc&) {
        return PyErr_NoMemory();
    }
}

PyObject* list_instruction_sets(PyObject*, PyObject*) {
    PyObject* names = PyList_New(0);
    if (!names) return nullptr;
    for (const std::string& name : instruction_sets()) {
        PyObject* item = PyUnicode_FromString(name.c_str());
        const bool added = item && PyList_Append(names, item) == 0;
        Py_XDECREF(item);
        if (!added) {
            Py_DECREF(names);
            return nullptr;
        }
    }
    return names;
}

PyMethodDef methods[] = {
    {"sieve", sieve, METH_VARARGS, "sieve(first, last, low, high, method, sequence)"},
    {"instruction_sets", list_instruction_sets, METH_NOARGS, "What this processor can run."},
    {nullptr, nullptr, 0, nullptr},
};

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "jkprime._sieve", "The native sieves.", 0, methods,
    nullptr,               nullptr,          nullptr,              nullptr,
};

}  // namespace

PyMODINIT_FUNC PyInit__sieve() { return PyModuleDef_Init(&definition); }

// jkprime._sieve: the Python face of sieve.hpp. _sieve.pyi documents it.
#include "../binding.hpp"  // first, as Python.h must be

#include <algorithm>

#include "sieve.hpp"

namespace {

using namespace jksieve;

PyObject* sieve(PyObject*, PyObject* arguments) {
    long long first, last, low, high;
    const char *method, *sequence = "J";
    if (!PyArg_ParseTuple(arguments, "LLLLs|s", &first, &last, &low, &high, &method, &sequence))
        return nullptr;
    // Out of range stays out of range after narrowing, and is refused below.
    const auto narrow = [](long long k) { return u32(std::clamp<long long>(k, 0, MAX_K + 1)); };
    return binding::guarded([&] {
        const SieveTask task{sequence_named(sequence), narrow(first), narrow(last),
                             u64(low), u64(high)};
        const std::string name = method;
        const SieveResult outcome = binding::without_gil([&] {
            return name == "recurrence" ? by_recurrence(task) : by_logarithms(task, name);
        });
        const auto& factors = outcome.factors;
        return Py_BuildValue("y#K",
                             factors.empty() ? "" : reinterpret_cast<const char*>(factors.data()),
                             Py_ssize_t(factors.size() * sizeof(Factor)),
                             static_cast<unsigned long long>(outcome.primes));
    });
}

PyObject* list_instruction_sets(PyObject*, PyObject*) {
    const auto text = [](const std::string& name) { return PyUnicode_FromString(name.c_str()); };
    return binding::guarded([&] { return binding::list_of(instruction_sets(), text); });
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

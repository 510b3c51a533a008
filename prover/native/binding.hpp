// What both extension modules need in order to be called from Python.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <exception>
#include <new>

namespace binding {

// Returns work(), and lets other threads run meanwhile.
//
// If Python has begun to shut down, taking the GIL back ends the thread by unwinding its stack.
// Inside a destructor that would abort the process. For the same reason, no destructor in a
// function that calls this one may touch a Python object: it would run without the GIL.
template <class Work>
auto without_gil(Work work) {
    decltype(work()) result{};
    std::exception_ptr failure;
    PyThreadState* state = PyEval_SaveThread();
    try {
        result = work();
    } catch (const std::exception&) {
        failure = std::current_exception();
    }
    PyEval_RestoreThread(state);
    if (failure) std::rethrow_exception(failure);
    return result;
}

// Returns work(), or turns its exception into Python's MemoryError or ValueError.
template <class Work>
PyObject* guarded(Work work) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return PyErr_NoMemory();
    } catch (const std::exception& error) {
        PyErr_SetString(PyExc_ValueError, error.what());
        return nullptr;
    }
}

// A Python list of convert(item) for each item.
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

}  // namespace binding

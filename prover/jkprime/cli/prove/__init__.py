"""The work behind `jkprime prove`. Each part imports only from those below it.

lists       a certificate for each k of a list, on all cores
file        one output file: prove, unless that is saved already, and then check
words       a summary, as it is printed
verdicts    what may be said of a file: its own claim, or the checker's word
indices     the k that the command line and its files name
list_files  the text of each k in such a file
"""

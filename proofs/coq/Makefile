# make            check every proof, and build jkverify, the extracted checker
# make proofs     the proofs only, which is all that a short export needs
# make jkverify   the extracted checker only

COQC ?= coqc
# MathComp gives these warnings whenever it is loaded.
COQFLAGS = -noglob -Q . JK -w -notation-overridden,-ambiguous-paths
OCAMLOPT = ocamlfind ocamlopt -package zarith -I extracted
PROOFS = Statements.v $(wildcard model/*.v soundness/*.v converse/*.v)

.PHONY: all proofs clean
.DELETE_ON_ERROR:

all: proofs jkverify extracted/calls

proofs: $(PROOFS:.v=.vo)

%.vo: %.v
	$(COQC) $(COQFLAGS) $<

extracted/kernel.ml: extracted/Extract.v model/Kernel.vo model/Argument.vo
	$(COQC) $(COQFLAGS) $<

extracted/kernel.cmx: extracted/kernel.ml
	$(OCAMLOPT) -w -a -c extracted/kernel.mli extracted/kernel.ml

extracted/sha256.cmx: extracted/sha256.ml
	$(OCAMLOPT) -c $<

jkverify: extracted/kernel.cmx extracted/sha256.cmx extracted/json.ml extracted/jkverify.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

extracted/calls: extracted/kernel.cmx extracted/sha256.cmx extracted/calls.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

clean:
	rm -f *.vo* */*.vo* .*.aux */.*.aux .depend .lia.cache .nia.cache jkverify
	rm -f extracted/*.cm[iox] extracted/*.o extracted/calls extracted/kernel.ml extracted/kernel.mli

.depend: $(PROOFS)
	coqdep -Q . JK $^ > $@

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif

# make            check every proof, and build jkverify, the extracted checker
# make proofs     the proofs only
# make fast       only what a short export with a large order needs, which is no MathComp
# make jkverify   the extracted checker only, which needs no MathComp either

COQC ?= coqc
# MathComp gives the first two warnings whenever it is loaded. Coq 8.20 gives the others, and asks
# for names that 8.16 lacks.
QUIET = -notation-overridden,-ambiguous-paths,-deprecated,-extraction-default-directory
COQFLAGS = -noglob -Q . JK -w $(QUIET)
OCAMLOPT = ocamlfind ocamlopt -package zarith -I extracted
PROOFS = Statements.v $(wildcard model/*.v soundness/*.v converse/*.v)

.PHONY: all proofs fast clean
.DELETE_ON_ERROR:

all: proofs jkverify extracted/calls

proofs: $(PROOFS:.v=.vo)

fast: soundness/Fast.vo

%.vo: %.v
	$(COQC) $(COQFLAGS) $<

extracted/kernel.ml: extracted/Extract.v model/Kernel.vo model/Argument.vo
	$(COQC) $(COQFLAGS) $<

extracted/kernel.cmx: extracted/kernel.ml
	$(OCAMLOPT) -w -a -c extracted/kernel.mli extracted/kernel.ml

extracted/sha256.cmx: extracted/sha256.ml
	$(OCAMLOPT) -c $<

jkverify: extracted/kernel.cmx extracted/sha256.cmx extracted/json.ml extracted/rows.ml \
          extracted/jkverify.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

extracted/calls: extracted/kernel.cmx extracted/sha256.cmx extracted/calls.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

clean:
	rm -f *.vo* */*.vo* .*.aux */.*.aux .depend .lia.cache .nia.cache jkverify
	rm -f extracted/*.cm[iox] extracted/*.o extracted/calls extracted/kernel.ml extracted/kernel.mli

# What was compiled from a file that has since moved would be loaded in its place.
.depend: $(PROOFS)
	@rm -f $(filter-out $(PROOFS:.v=.vo),$(wildcard *.vo* */*.vo*))
	coqdep -Q . JK $^ > $@

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif

# make            check every proof, and build jkverify, the extracted checker
# make proofs     the proofs only, which is all that an exported file needs
# make jkverify   the extracted checker only

COQC ?= coqc
OCAMLOPT = ocamlfind ocamlopt -package zarith -I ocaml
PROOFS = Kernel.v Basics.v Sequence.v Doubling.v Curve.v Prime.v Composite.v Census.v \
         Statements.v Fast.v

.PHONY: all proofs clean
.DELETE_ON_ERROR:

all: proofs jkverify ocaml/calls

proofs: $(PROOFS:.v=.vo)

%.vo: %.v
	$(COQC) -noglob -Q . JK $<

ocaml/kernel.ml: Extract.v Kernel.vo
	$(COQC) -noglob -Q . JK Extract.v

ocaml/kernel.cmx: ocaml/kernel.ml
	$(OCAMLOPT) -w -a -c ocaml/kernel.mli ocaml/kernel.ml

jkverify: ocaml/kernel.cmx ocaml/json.ml ocaml/jkverify.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

ocaml/calls: ocaml/kernel.cmx ocaml/calls.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

clean:
	rm -f *.vo *.vok *.vos *.glob .*.aux .depend .lia.cache .nia.cache jkverify
	rm -f ocaml/*.cm[iox] ocaml/*.o ocaml/calls ocaml/kernel.ml ocaml/kernel.mli

.depend: $(PROOFS)
	coqdep -Q . JK $^ > $@

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif

# make            check every proof, and build jkverify, the extracted checker
# make proofs     the proofs only, which is all that a short export needs
# make jkverify   the extracted checker only

COQC ?= coqc
OCAMLOPT = ocamlfind ocamlopt -package zarith -I ocaml
PROOFS = Kernel.v Basics.v Sequence.v Doubling.v Residues.v Curve.v Prime.v Composite.v Census.v \
         Argument.v Multiples.v Halving.v Montgomery.v Projective.v Ladder.v Forgery.v \
         Statements.v Fast.v

.PHONY: all proofs clean
.DELETE_ON_ERROR:

all: proofs jkverify ocaml/calls

proofs: $(PROOFS:.v=.vo)

%.vo: %.v
	$(COQC) -noglob -Q . JK $<

ocaml/kernel.ml: Extract.v Kernel.vo Argument.vo
	$(COQC) -noglob -Q . JK Extract.v

ocaml/kernel.cmx: ocaml/kernel.ml
	$(OCAMLOPT) -w -a -c ocaml/kernel.mli ocaml/kernel.ml

ocaml/sha256.cmx: ocaml/sha256.ml
	$(OCAMLOPT) -c $<

jkverify: ocaml/kernel.cmx ocaml/sha256.cmx ocaml/json.ml ocaml/jkverify.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

ocaml/calls: ocaml/kernel.cmx ocaml/sha256.cmx ocaml/calls.ml
	$(OCAMLOPT) -linkpkg $^ -o $@

clean:
	rm -f *.vo *.vok *.vos *.glob .*.aux .depend .lia.cache .nia.cache jkverify
	rm -f ocaml/*.cm[iox] ocaml/*.o ocaml/calls ocaml/kernel.ml ocaml/kernel.mli

.depend: $(PROOFS)
	coqdep -Q . JK $^ > $@

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif

# `make` checks every .v file here and one folder down. It then prints each `Theorem` with its
# assumptions, and fails if there is one. `make Folder/File.audit` does that for one file.

ifeq ($(shell command -v coqc),)
$(error Coq is not installed. These proofs are written for Coq 8.16: `apt install coq` on Debian)
endif

COQFLAGS := $(shell cat _CoqProject)
CLOSED := Closed under the global context
CHATTER := ^(Welcome to|Skipping rcfile|\[Loading ML|Fetching opaque|$$)

all:

# A folder may name files that are written at build time in GENERATED, and those to audit in AUDITED.
GENERATED :=
AUDITED :=
-include $(wildcard */generated.mk)

WRITTEN := $(filter-out $(GENERATED),$(sort $(wildcard *.v */*.v)))
SOURCES := $(WRITTEN) $(GENERATED)
AUDITS := $(patsubst %.v,%.audit,$(shell grep -l '^Theorem ' $(WRITTEN)) $(AUDITED))

all: $(SOURCES:.v=.vo) $(AUDITS)
	@echo; cat $(AUDITS)

%.vo: %.v
	coqc -q -noglob $(COQFLAGS) $<

%.audit: %.vo Makefile
	@{ echo 'Set Printing Width 110. From Recourse Require Import Model $(subst /,.,$*).'; \
	   sed -n "s/^Theorem \([A-Za-z0-9_']*\).*/Check \1. Print Assumptions \1./p" $*.v; \
	 } | coqtop -q $(COQFLAGS) 2>/dev/null | grep -Ev '$(CHATTER)' > $@
	@test "$$(grep -c '^$(CLOSED)$$' $@)" = "$$(grep -c '^Theorem ' $*.v)" \
	 || { cat $@; echo '$*.v: not every theorem is "$(CLOSED)"'; exit 1; }

# coqdep would warn of the generated files, which are not there yet. coqc reports any other fault.
.depend: $(WRITTEN)
	@coqdep $(COQFLAGS) $(WRITTEN) > $@ 2>/dev/null

clean:
	rm -f .depend .*.cache .*.aux */.*.aux $(GENERATED) $(foreach kind,vo vok vos audit,*.$(kind) */*.$(kind))

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif

.PHONY: all clean
.DELETE_ON_ERROR:

# `make` checks every .v file here and one folder down. It then prints each `Theorem` with its
# assumptions, and fails if there is one. `make Folder/File.audit` does that for one file.

COQFLAGS := $(shell cat _CoqProject)
CLOSED := Closed under the global context

all:

# A folder may add files that are written at build time to GENERATED.
-include $(wildcard */generated.mk)

WRITTEN := $(filter-out $(GENERATED),$(wildcard *.v */*.v))
SOURCES := $(WRITTEN) $(GENERATED)
AUDITS := $(patsubst %.v,%.audit,$(shell grep -l '^Theorem ' $(WRITTEN)))

all: $(SOURCES:.v=.vo) $(AUDITS)
	@cat $(AUDITS) /dev/null

%.vo: %.v
	coqc -q -noglob $(COQFLAGS) $<

%.audit: %.vo
	@{ echo 'From Recourse Require Import Model $(subst /,.,$*).'; \
	   sed -n "s/^Theorem \([A-Za-z0-9_']*\).*/Check \1. Print Assumptions \1./p" $*.v; \
	 } | coqtop -q -quiet $(COQFLAGS) 2>/dev/null | sed '/^Welcome to Coq/d' > $@
	@test "$$(grep -c '^$(CLOSED)$$' $@)" = "$$(grep -c '^Theorem ' $*.v)" \
	 || { cat $@; echo '$*.v: not every theorem is "$(CLOSED)"'; exit 1; }

.depend: $(SOURCES)
	@coqdep $(COQFLAGS) $(SOURCES) > $@

clean:
	rm -f .depend .*.cache $(GENERATED) $(foreach kind,vo vok vos audit,$(SOURCES:.v=.$(kind)))
	rm -f .*.aux */.*.aux

ifneq ($(MAKECMDGOALS),clean)
include .depend
endif

.PHONY: all clean
.DELETE_ON_ERROR:

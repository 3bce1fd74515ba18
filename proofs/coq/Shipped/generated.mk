# The shipped certificates and price tables become Coq text at build time. PYTHON must have this project installed.

PYTHON ?= python3
ROOT := ../..
RUN := PYTHONPATH=$(ROOT) $(PYTHON) -m
TRANSLATE := $(RUN) proofs.coq.translate
RECORDS := $(ROOT)/strings_game/records
PAPER := $(foreach k,4 6 8 10 12 14 16 18 20 22,Shipped/paper-k$k.json)

AUDITED += Shipped/LimitedRecords.v Shipped/ArrivalRecords.v Shipped/PoolRecords.v Shipped/PriceRecords.v
GENERATED += $(AUDITED) Shipped/PaperRules.v

Shipped/LimitedRecords.v: $(sort $(wildcard $(RECORDS)/k*.json))
Shipped/ArrivalRecords.v: $(sort $(wildcard $(RECORDS)/arrival-k*.json))
Shipped/PoolRecords.v: $(sort $(wildcard $(RECORDS)/pool-k*.json))
Shipped/PriceRecords.v: $(sort $(wildcard $(ROOT)/proofs/prices/tables/prices-k*.json))
Shipped/PaperRules.v: $(PAPER)

$(GENERATED): translate.py
	@$(TRANSLATE) $@ $(filter %.json,$^)

Shipped/paper-k%.json: $(wildcard $(ROOT)/strings_game/strategies/theorem*.toml)
	@$(RUN) adversary search -k $* --rules $(if $(filter 4,$*),theorem4,theorem5) -o $@ > /dev/null

Shipped/LimitedRecords.vo Shipped/ArrivalRecords.vo Shipped/PaperRules.vo: Certificate/Data.vo
Shipped/PoolRecords.vo: Pooling/Data.vo
Shipped/PriceRecords.vo: Priced/TableData.vo
Shipped/Paper.vo: Shipped/PaperRules.vo

.INTERMEDIATE: $(PAPER)

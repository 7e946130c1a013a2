# Sample rulebook: options on COMEX gold, silver and copper.
#
# Dates, numbers and terms are the real ones, up to the filings below; the exchange has amended its
# rules since. The wording is Strikebook's own and is not the exchange's text. Terms that fill a
# gap say `basis: assumed`, and a rule number that no filing gives is our choice.
# Copy this file for your own exchange and load it with `strikebook load_rulebook`.
format: 1

exchange:
  code: COMEX
  name: Commodity Exchange, Inc.
  time_zone: America/New_York
  address: Sample letterhead, not the exchange's own
  lists_next_day_at: 17:30 # assumed: half an hour before the overnight session
  public_calendar:
    market: XNYS
    first_year: 2009
    last_year: 2060
    # Unscheduled stock market closures, which did not move option expiries.
    open_on: [2012-10-29, 2012-10-30, 2018-12-05, 2025-01-09]

futures:
  - {code: GC, name: Gold futures}
  - {code: SI, name: Silver futures}
  - {code: HG, name: Copper futures}

chapters:
  - number: 115
    title: Gold Options
    products:
      - {code: OG, name: Gold options, future: GC}
    rules:
      - number: 115.01
        title: Scope, Unit and Price Steps
        baselines:
          - trade_date: 2010-02-08
            text: >-
              This chapter governs put and call options on gold futures. The wording of this chapter
              is a sample written for Strikebook, and is not the exchange's own text.


              One option covers one futures contract of 100 troy ounces. A premium moves in steps of
              $0.10 per troy ounce, which is $10 a contract.
            terms:
              ticks: {basis: published, tick: 0.10, multiplier: 100}
      - number: 115.02
        title: Trading Months
        baselines:
          - trade_date: 2010-02-08
            text: >-
              (a) Gold options are listed in the nearest six of the months February, April, June,
              August, October and December, and in every June and December within seventy-two (72)
              months of the nearest listed month.


              (b) They are also listed in the nearest two of the remaining calendar months.


              (c) The Board may by resolution list further months where that would help trading in
              gold options.
            terms:
              months:
                groups:
                  - {of: [Feb, Apr, Jun, Aug, Oct, Dec], nearest: 6}
                  - {of: [Jan, Mar, May, Jul, Sep, Nov], nearest: 2}
                  - {of: [Jun, Dec], within: 72}
      - number: 115.03
        title: Strike Prices
        baselines:
          - trade_date: 2010-02-08
            text: >-
              Gold option strikes stand $5 per troy ounce apart. Each month lists the strike nearest
              the previous business day's settlement of the underlying future, a price exactly
              midway going to the higher strike, and forty strikes on each side of it. Beyond those,
              each side has ten strikes at $10 steps, and then eight at $25 steps.
            terms:
              strikes:
                basis: published
                schedules:
                  - band: {step: 5, each_side: 40}
                    wings: [{step: 10, each_side: 10}, {step: 25, each_side: 8}]
      - number: 115.04
        title: Underlying Future
        baselines:
          - trade_date: 2010-02-08
            text: >-
              An option exercises into the first February, April, June, August, October or December
              gold future that falls in or after the option month.
            terms:
              underlying: {basis: published, cycle: [Feb, Apr, Jun, Aug, Oct, Dec]}
      - number: 115.05
        title: Last Trading Day
        baselines:
          - trade_date: 2010-02-08
            text: >-
              Trading in an option month ends four business days before that month begins. If the
              day so found is a Friday or the eve of an Exchange holiday, it moves back one business
              day at a time until it is neither.
            terms:
              termination:
                basis: published
                cases:
                  - day: 1
                    business_days_before: 4
                    avoid_weekdays: [Friday]
                    avoid_holiday_eve: true

  - number: 116
    title: Silver Options
    products:
      - {code: SO, name: Silver options, future: SI}
    rules:
      - number: 116.01
        title: Scope, Unit and Price Steps
        baselines:
          - trade_date: 2010-02-08
            text: >-
              This chapter governs put and call options on silver futures. The wording of this
              chapter is a sample written for Strikebook, and is not the exchange's own text.


              One option covers one futures contract of 5,000 troy ounces. A premium moves in steps
              of $0.001 per troy ounce, which is $5 a contract.
            terms:
              ticks: {basis: published, tick: 0.001, multiplier: 5000}
      - number: 116.02
        title: Trading Months
        baselines:
          - trade_date: 2010-02-08
            text: >-
              Silver options are listed in the nearest five of the months March, May, July,
              September and December, in the nearest two of the remaining calendar months, and in
              every July and December within sixty (60) months of the nearest listed month.
            terms:
              months:
                basis: published
                groups:
                  - {of: [Mar, May, Jul, Sep, Dec], nearest: 5}
                  - {of: [Jan, Feb, Apr, Jun, Aug, Oct, Nov], nearest: 2}
                  - {of: [Jul, Dec], within: 60}
      - number: 116.03
        title: Strike Prices
        baselines:
          - trade_date: 2010-02-08
            text: >-
              (a) Silver option strikes stand five cents ($.05) per troy ounce apart. A new month
              opens with twenty strikes, for puts and calls alike: (i) the strike nearest the
              previous business day's settlement of the underlying future, a price exactly midway
              going to the higher strike; (ii) the next twenty strikes above it; and (iii) the next
              twenty below it. As the settlement moves, strikes are added so that at least twenty
              stand on each side of the money.


              (b) Despite paragraph (a), where it would help trading in silver options the Exchange
              may by resolution change the step between strikes, how many strikes a month opens
              with, the futures price that brings in a new strike, or the period before expiry in
              which none is added.


              (c) The Exchange may also order extra strikes to be listed.
            terms:
              strikes:
                schedules:
                  - paragraph: (a)
                    band: {step: 0.05, each_side: 20}
      - number: 116.04
        title: Underlying Future
        baselines:
          - trade_date: 2010-02-08
            text: >-
              An option exercises into the first March, May, July, September or December silver
              future that falls in or after the option month.
            terms:
              underlying: {basis: assumed, cycle: [Mar, May, Jul, Sep, Dec]}
      - number: 116.05
        title: Last Trading Day
        baselines:
          - trade_date: 2010-02-08
            text: >-
              Trading in an option month ends four business days before that month begins. If the
              day so found is a Friday or the eve of an Exchange holiday, it moves back one business
              day at a time until it is neither.
            terms:
              termination:
                basis: published
                cases:
                  - day: 1
                    business_days_before: 4
                    avoid_weekdays: [Friday]
                    avoid_holiday_eve: true

  - number: 117
    title: Copper Options
    products:
      - {code: HX, name: Copper options, future: HG}
    rules:
      - number: 117.01
        title: Scope, Unit and Price Steps
        baselines:
          - trade_date: 2010-02-08
            text: >-
              This chapter governs put and call options on copper futures. The wording of this
              chapter is a sample written for Strikebook, and is not the exchange's own text.


              One option covers one futures contract of 25,000 pounds. A premium moves in steps of
              $0.0005 per pound, which is $12.50 a contract.
            terms:
              ticks: {basis: published, tick: 0.0005, multiplier: 25000}
      - number: 117.02
        title: Trading Months
        baselines:
          - trade_date: 2010-02-08
            text: >-
              Copper options are listed in the nearest twenty-two (22) consecutive months.
            terms:
              months:
                basis: published
                groups: [{nearest: 22}]
      - number: 117.03
        title: Underlying Future
        baselines:
          - trade_date: 2010-02-08
            text: >-
              An option exercises into the first March, May, July, September or December copper
              future that falls in or after the option month.
            terms:
              underlying: {basis: assumed, cycle: [Mar, May, Jul, Sep, Dec]}
      - number: 117.04
        title: Strike Prices
        baselines:
          - trade_date: 2010-02-08
            text: >-
              (a) Copper option strikes stand one cent ($.01) per pound apart. A new month opens
              with forty-one strikes, for puts and calls alike: (i) the strike nearest the previous
              business day's settlement of the underlying future, a price exactly midway going to
              the higher strike; (ii) the next twenty strikes above it; and (iii) the next twenty
              below it. As the settlement moves, strikes are added so that at least twenty stand on
              each side of the money.


              (b) Despite paragraph (a), where it would help trading in copper options the Exchange
              may by resolution change the step between strikes, how many strikes a month opens
              with, the futures price that brings in a new strike, or the period before expiry in
              which none is added.


              (c) The Exchange's President, or a delegate, may also order extra strikes to be
              listed.
            terms:
              strikes:
                schedules:
                  - paragraph: (a)
                    band: {step: 0.01, each_side: 20}
      - number: 117.05
        title: Last Trading Day
        baselines:
          - trade_date: 2010-02-08
            text: >-
              Trading in an option month ends four business days before that month begins. If the
              day so found is a Friday or the eve of an Exchange holiday, it moves back one business
              day at a time until it is neither.
            terms:
              termination:
                basis: published
                cases:
                  - day: 1
                    business_days_before: 4
                    avoid_weekdays: [Friday]
                    avoid_holiday_eve: true

filings:
  - number: SAMPLE-1
    subject: More listed months for gold options
    regulation: 40.6(a)
    status: filed
    filed_on: 2011-05-20
    effective_on: 2011-06-19
    trade_date: 2011-06-20
    products: [OG]
    explanation: >-
      The real number and date of this filing are not known, so both are sample values.


      The Exchange amends Rule 115.02 to list gold options in 20 consecutive months. June and
      December stay listed for 72 months. It takes effect on Sunday, June 19, 2011, for trade date
      Monday, June 20, 2011.


      The Exchange certifies that this change complies with the Commodity Exchange Act and its
      regulations. No substantive opposing view was expressed.
    amendments:
      - rule: 115.02
        text: >-
          (a) Gold options are listed in the nearest twenty (20) consecutive months, and in every
          June and December within seventy-two (72) months of the nearest listed month.


          (b) The Board may by resolution list further months where that would help trading in gold
          options.
        terms:
          months:
            paragraph: (a)
            groups:
              - {nearest: 20}
              - {of: [Jun, Dec], within: 72}

  - number: 11-200
    subject: More strike prices for silver options
    regulation: 40.6(a)
    status: filed
    filed_on: 2011-05-20
    effective_on: 2011-06-19
    trade_date: 2011-06-20
    products: [SO]
    explanation: >-
      The Exchange amends Rule 116.03 so that silver options (Chapter 116) offer strikes further
      from the money. The first three months keep $.05 strikes and gain $.25 strikes on both sides.
      Later months use $.10 strikes, with $.25 strikes outside them, when silver is above $25.00 an
      ounce. Below $25.00 they use $.05 strikes, with $25 strikes outside them. It takes effect on
      Sunday, June 19, 2011, for trade date Monday, June 20, 2011.


      The Exchange certifies that this change complies with the Commodity Exchange Act and its
      regulations. No substantive opposing view was expressed.
    amendments:
      - rule: 116.03
        text: >-
          (a) In the first three (3) listed months, silver option strikes stand five cents ($.05)
          per troy ounce apart. A new month opens with twenty strikes, for puts and calls alike: (i)
          the strike nearest the previous business day's settlement of the underlying future, a
          price exactly midway going to the higher strike; (ii) the next twenty strikes above it;
          (iii) the next twenty below it; (iv) ten more at $.25 steps above those in (ii), starting
          at the first multiple of $.25; and (v) ten more at $.25 steps below those in (iii),
          starting at the first multiple of $.25. As the settlement moves, strikes are added so that
          at least twenty stand on each side of the money.


          (b) In every other month, paragraph (a) applies while the underlying future is below
          $25.00 per troy ounce. While it is above $25.00, strikes stand ten cents ($.10) apart, and
          a new month opens with twenty strikes: (i) the $.10 strike nearest the previous business
          day's settlement, a price exactly midway going to the higher strike; (ii) the next twenty
          $.10 strikes above it; (iii) the next twenty below it; (iv) ten more at $.25 steps above
          those in (ii), starting at the first multiple of $.25; and (v) ten more at $.25 steps
          below those in (iii), starting at the first multiple of $.25.


          (c) Despite paragraphs (a) and (b), where it would help trading in silver options the
          Exchange may by resolution change the step between strikes, how many strikes a month opens
          with, the futures price that brings in a new strike, or the period before expiry in which
          none is added.


          (d) The Exchange may also order extra strikes to be listed.
        terms:
          strikes:
            schedules:
              - paragraph: (a)
                when: {first_months: 3}
                band: {step: 0.05, each_side: 20}
                wings: [{step: 0.25, each_side: 10}]
              - paragraph: (b)
                when: {after_months: 3, price_below: 25.00}
                same_as: (a)
              - paragraph: (b)
                when: {after_months: 3, price_above: 25.00}
                band: {step: 0.10, each_side: 20}
                wings: [{step: 0.25, each_side: 10}]
        readings:
          - place: 116.03(b)
            fault: >-
              The paragraph covers prices below $25.00 and above it, and nothing covers exactly
              $25.00.
            choice: Use paragraph (a).
            reason: >-
              It is the finer grid, so the strikes near the money are all there under either view.
            price: 25.00
            use_paragraph: (a)
          - place: 116.03(a) and (b)
            fault: Twenty strikes are announced, and 61 are described.
            choice: The description governs.
            reason: It is specific, and the purpose of the filing is to add strikes.
          - place: Letter of filing 11-200
            fault: One interval is given as $25 where the rule has $.25.
            choice: The rule governs.
            reason: The letter only describes the rule, and gives $.25 everywhere else.

  - number: 11-201
    subject: More strike prices for copper options
    regulation: 40.6(a)
    status: filed
    filed_on: 2011-05-20
    effective_on: 2011-06-19
    trade_date: 2011-06-20
    products: [HX]
    explanation: >-
      The Exchange amends Rule 117.04 so that copper options (Chapter 117) offer strikes further
      from the money. The first three months keep $.01 strikes and gain ten $.05 strikes on both
      sides, starting at a multiple of $.05. Later months use $.05 strikes when copper is below
      $2.00 a pound. Above $2.00 they list 20 strikes at $.05 on each side of the money, then 10 at
      $.25. It takes effect on Sunday, June 19, 2011, for trade date Monday, June 20, 2011.


      The Exchange certifies that this change complies with the Commodity Exchange Act and its
      regulations. No substantive opposing view was expressed.
    amendments:
      - rule: 117.04
        text: >-
          (a) In the first three (3) listed months, copper option strikes stand one cent ($.01) per
          pound apart. A new month opens with forty-one strikes, for puts and calls alike: (i) the
          strike nearest the previous business day's settlement of the underlying future, a price
          exactly midway going to the higher strike; (ii) the next twenty strikes above it; (iii)
          the next twenty below it; (iv) ten more at $.05 steps above those in (ii), starting at the
          first multiple of $.25; and (v) ten more at $.05 steps below those in (iii), starting at
          the first multiple of $.25. As the settlement moves, strikes are added so that at least
          twenty stand on each side of the money.


          (b) In every other month, paragraph (a) applies while the underlying future is below $2.00
          per pound. While it is above $2.00, strikes stand five cents ($.05) apart, and a new month
          opens with twenty strikes: (i) the $.05 strike nearest the previous business day's
          settlement, a price exactly midway going to the higher strike; (ii) the next twenty $.05
          strikes above it; (iii) the next twenty below it; (iv) ten more at $.25 steps above those
          in (ii), starting at the first multiple of $.25; and (v) ten more at $.25 steps below
          those in (iii), starting at the first multiple of $.25.


          (c) Despite paragraphs (a) and (b), where it would help trading in copper options the
          Exchange may by resolution change the step between strikes, how many strikes a month opens
          with, the futures price that brings in a new strike, or the period before expiry in which
          none is added.


          (d) The Exchange may also order extra strikes to be listed.
        terms:
          strikes:
            schedules:
              - paragraph: (a)
                when: {first_months: 3}
                band: {step: 0.01, each_side: 20}
                wings: [{step: 0.05, each_side: 10, first_divisible_by: 0.25}]
              - paragraph: (b)
                when: {after_months: 3, price_below: 2.00}
                same_as: (a)
              - paragraph: (b)
                when: {after_months: 3, price_above: 2.00}
                band: {step: 0.05, each_side: 20}
                wings: [{step: 0.25, each_side: 10}]
        readings:
          - place: 117.04(b)
            fault: >-
              The paragraph covers prices below $2.00 and above it, and nothing covers exactly
              $2.00.
            choice: Use paragraph (a).
            reason: >-
              It is the finer grid, so the strikes near the money are all there under either view.
            price: 2.00
            use_paragraph: (a)
          - place: 117.04(b), count of strikes
            fault: Twenty strikes are announced, and 61 are described.
            choice: The description governs.
            reason: It is specific, and the purpose of the filing is to add strikes.
          - place: Letter of filing 11-201
            fault: >-
              The letter starts the wings at a multiple of $.05 and spaces far months under $2.00 by
              $.05. The rule says $.25 and $.01.
            choice: The rule governs.
            reason: The letter only describes the rule, and the rule is what was certified.

notices:
  - number: SER 5734
    issued_on: 2011-05-19
    subject: More gold option months, and more silver and copper option strikes
    filings: [SAMPLE-1, 11-200, 11-201]
    text: >-
      From Sunday, June 19, 2011, for trade date Monday, June 20, 2011, gold options are listed in
      20 consecutive months, and silver and copper options gain strikes further from the money.
      Rules 115.02, 116.03 and 117.04 change to match.

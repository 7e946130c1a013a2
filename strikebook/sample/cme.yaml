# Sample rulebook: options on CME S&P 500 futures.
#
# Dates, numbers and terms are the real ones, up to the filings below; the exchange has amended its
# rules since. The wording is Strikebook's own and is not the exchange's text. Terms that fill a
# gap say `basis: assumed`, and a rule number that no filing gives is our choice.
# Copy this file for your own exchange and load it with `strikebook load_rulebook`.
format: 1

exchange:
  code: CME
  name: Chicago Mercantile Exchange Inc.
  time_zone: America/Chicago
  lists_next_day_at: 16:30 # assumed: half an hour before the overnight session
  brackets_deletions: true # as in filing 11-323
  public_calendar:
    market: XNYS
    first_year: 2009
    last_year: 2060
    # Unscheduled stock market closures, which did not move option expiries.
    open_on: [2012-10-29, 2012-10-30, 2018-12-05, 2025-01-09]

futures:
  - {code: SP, name: S&P 500 futures}

chapters:
  - number: 351A
    title: Options on S&P 500 Futures
    products:
      - {code: SP, name: S&P 500 options, future: SP}
    rules:
      - number: 351A00
        title: Scope
        baselines:
          - trade_date: 2011-01-03
            text: >-
              This chapter governs put and call options on S&P 500 futures. The wording of this
              chapter is a sample written for Strikebook, and is not the exchange's own text.
      - number: 351A01.A
        title: Contract Months
        baselines:
          - trade_date: 2011-01-03
            text: >-
              Options are listed in the nearest eight of the quarterly months March, June, September
              and December, and in the nearest two of the remaining, serial, months.
            terms:
              months:
                basis: assumed
                groups:
                  - {of: [Mar, Jun, Sep, Dec], nearest: 8}
                  - {of: [Jan, Feb, Apr, May, Jul, Aug, Oct, Nov], nearest: 2}
      - number: 351A01.B
        title: Underlying Future
        baselines:
          - trade_date: 2011-01-03
            text: >-
              An option exercises into the first March, June, September or December future that
              falls in or after the option month.
            terms:
              underlying: {basis: published, cycle: [Mar, Jun, Sep, Dec]}
      - number: 351A01.C
        title: Minimum Fluctuations
        baselines:
          - trade_date: 2011-01-03
            text: >-
              Premiums are quoted in index points, each worth $250. The tick is 0.10 of a point
              ($25.00). A premium of 5.00 points or less may also be in steps of 0.05 ($12.50).


              Every leg of a combination must be at a price allowed above. But when the net premium
              of the combination, debit or credit, is 5.00 points or less, all its legs may be in
              steps of 0.05, whatever their own premiums.
            terms:
              ticks:
                tick: 0.10
                multiplier: 250
                small_premium: {tick: 0.05, up_to: 5.00}
                combination: {tick: 0.05, up_to: 5.00}
      - number: 351A01.D
        title: Strike Prices
        baselines:
          - trade_date: 2011-01-03
            text: >-
              (1) Each month lists a strike every 25 points within 50% of the previous business
              day's settlement of the underlying future.


              (2) It also lists a strike every 10 points within 20% of that settlement.


              (3) Once the underlying is one of the two nearest futures, it also lists a strike
              every 5 points within 10% of that settlement.
            terms:
              strikes:
                basis: assumed
                schedules:
                  - paragraph: (1)
                    band: {step: 25, within_percent: 50}
                  - paragraph: (2)
                    additional: true
                    band: {step: 10, within_percent: 20}
                  - paragraph: (3)
                    additional: true
                    when: {nearest_futures: 2}
                    band: {step: 5, within_percent: 10}
      - number: 351A01.E
        title: Last Trading Day
        baselines:
          - trade_date: 2011-01-03
            text: >-
              Trading in a quarterly month ends on the day before its third Friday, and in a serial
              month on its third Friday. If the Exchange is closed that day, trading ends on the
              business day before.
            terms:
              termination:
                basis: assumed
                cases:
                  - {of: [Mar, Jun, Sep, Dec], nth: 3, weekday: Friday, business_days_before: 1}
                  - {nth: 3, weekday: Friday}

filings:
  - number: 11-323
    subject: Revised minimum fluctuations for options on Nikkei Stock Average futures
    regulation: 40.6(a)
    status: filed
    filed_on: 2011-08-22
    effective_on: 2011-09-06
    trade_date: 2011-09-06
    products: [SP]
    explanation: >-
      The Exchange amends Rule 351A01.C so that, from Tuesday, September 6, 2011, a box spread in
      S&P 500 options may trade in steps of 0.05 at any premium. A box is in effect a loan, and
      needs finer prices than an outright option does.


      The Exchange certifies that this change complies with the Commodity Exchange Act and its
      regulations. No substantive opposing view was expressed.
    core_principles: [9]
    compliance: Boxes keep trading in the open and competitive market, at finer prices.
    amendments:
      - rule: 351A01.C
        text: >-
          Premiums are quoted in index points, each worth $250. The tick is 0.10 of a point
          ($25.00). A premium of 5.00 points or less may also be in steps of 0.05 ($12.50).


          Every leg of a combination must be at a price allowed above. But when the net premium of
          the combination, debit or credit, is 5.00 points or less, all its legs may be in steps of
          0.05, whatever their own premiums.


          A box spread may be in steps of 0.05 ($12.50) at any premium. A box spread has four legs
          with one expiry: a bought call and a sold put at one strike, and a sold call and a bought
          put at another.
        terms:
          ticks:
            tick: 0.10
            multiplier: 250
            small_premium: {tick: 0.05, up_to: 5.00}
            combination: {tick: 0.05, up_to: 5.00}
            box_tick: 0.05
        readings:
          - place: Subject of filing 11-323
            fault: The subject names Nikkei options, and the amendment is to S&P 500 options.
            choice: The filing concerns S&P 500 options.
            reason: The letter and the amended rule both say so.

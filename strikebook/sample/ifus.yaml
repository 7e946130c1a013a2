# Sample rulebook: options on ICE Futures U.S. gold and silver.
#
# Dates, numbers and terms are the real ones, up to the filings below; the exchange has amended its
# rules since. The wording is Strikebook's own and is not the exchange's text. Terms that fill a
# gap say `basis: assumed`, and a rule number that no filing gives is our choice.
# Copy this file for your own exchange and load it with `strikebook load_rulebook`.
format: 1

exchange:
  code: IFUS
  name: ICE Futures U.S., Inc.
  time_zone: America/New_York
  lists_next_day_at: 19:30 # assumed: half an hour before the overnight session
  public_calendar:
    market: XNYS
    first_year: 2009
    last_year: 2060
    # Unscheduled stock market closures, which did not move option expiries.
    open_on: [2012-10-29, 2012-10-30, 2018-12-05, 2025-01-09]

futures:
  - {code: ZG, name: 100 oz gold futures}
  - {code: ZI, name: 5000 oz silver futures}
  - {code: YG, name: Mini gold futures}
  - {code: YI, name: Mini silver futures}

chapters:
  - number: 33
    title: 100 oz Gold Options
    products:
      - {code: ZG, name: 100 oz gold options, future: ZG}
    rules:
      - number: 33.1
        title: Scope
        baselines:
          - trade_date: 2014-10-28
            text: >-
              This chapter governs put and call options on 100 oz gold futures. The wording of this
              chapter is a sample written for Strikebook, and is not the exchange's own text.
            readings:
              - place: Exhibit to filing 17-95
                fault: The letter says chapter 33, and the exhibit numbers its rules 32.x.
                choice: They are the rules of chapter 33.
                reason: The letter names chapter 33 both in its table and in its text.
                filings: [17-95]
      - number: 33.2
        title: Option Terms
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) The Exchange chooses the months to list, and may decline to list any month. The
              standard months are February, April, June, August, October and December, and the rest
              are serial. An option exercises into the first standard future that falls in or after
              the option month.


              (b) One option covers one futures contract of 100 troy ounces. A premium moves in
              steps of $0.10 per troy ounce, which is $10 a contract. A position may also be opened
              or closed at $1 to $9 a contract, in steps of $1.


              (c) Strikes are multiples of $25 and of $50 per troy ounce. Each month lists, in steps
              of 55 dollars, the strike nearest the previous business day's settlement of the
              underlying future and four on each side of it, and beyond those ten on each side in
              steps of $50.


              (d) A settlement exactly midway between two strikes goes to the higher. No strike is
              added during the calendar month in which an option expires. The Exchange may change
              the steps, the counts and that closed period to suit the market.


              (e) Trading in a standard month (February, April, June, August, October or December)
              ends four business days before its future's delivery month begins, and in a serial
              month four business days before the option month begins. A day that is a Friday or the
              eve of an Exchange holiday gives way to the business day before it.


              (f) A month keeps the specifications in force on its first trading day, except as the
              law requires otherwise.
            terms:
              months:
                paragraph: (a)
                basis: assumed
                keep_first_day_terms: true
                groups: [{nearest: 12}, {of: [Jun, Dec], within: 36}]
              underlying: {paragraph: (a), cycle: [Feb, Apr, Jun, Aug, Oct, Dec]}
              ticks:
                paragraph: (b)
                tick: 0.10
                multiplier: 100
                cabinet: {lowest: 1, highest: 9, step: 1}
              strikes:
                none_new_in_expiry_month: true
                schedules:
                  - paragraph: (c)
                    band: {step: 25, each_side: 4}
                    wings: [{step: 50, each_side: 10}]
              termination:
                paragraph: (e)
                cases:
                  - day: 1
                    business_days_before: 4
                    avoid_weekdays: [Friday]
                    avoid_holiday_eve: true
            readings:
              - place: 33.2(c)
                fault: The step of the band reads 55 dollars.
                choice: The step is $25.
                reason: The rest of the rule says $25, and so does the same rule for mini gold.
                filings: [17-95]
      - number: 33.3
        title: Exercise and Assignment
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) On the last trading day, trading closes at 13:30. All times are New York time.


              (b) An option may be exercised on any business day until it expires, by notice to the
              clearing house by 18:00. On the last trading day an in-the-money option is exercised
              automatically, unless that is cancelled by 18:00. Other options expire at 20:00.


              (c) On exercise, the buyer of a call takes a long future at the strike and the buyer
              of a put a short one. The assigned seller takes the other side.


              (d) After 19:00 the clearing house may accept a correction to an exercise, but only
              for a clerical error made in good faith, a trade not yet reconciled, or an
              extraordinary failure of communication between a firm and its customer.
            terms:
              exercise:
                close: 13:30
                notice_by: 18:00
                cancel_by: 18:00
                expires: 20:00
                corrections_after: 19:00
                correction_grounds:
                  - a clerical error made in good faith
                  - a trade not yet reconciled
                  - an extraordinary failure of communication

  - number: 35
    title: 5000 oz Silver Options
    products:
      - {code: ZI, name: 5000 oz silver options, future: ZI}
    rules:
      - number: 35.1
        title: Scope
        baselines:
          - trade_date: 2014-10-28
            text: >-
              This chapter governs put and call options on 5000 oz silver futures. The wording of
              this chapter is a sample written for Strikebook, and is not the exchange's own text.
      - number: 35.2
        title: Option Terms
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) The Exchange chooses the months to list, and may decline to list any month. The
              standard months are March, May, July, September and December, and the rest are serial.
              An option exercises into the first standard future that falls in or after the option
              month.


              (b) One option covers one futures contract of 5,000 troy ounces. A premium moves in
              steps of $0.001 per troy ounce, which is $5 a contract. A position may also be opened
              or closed at $1 to $4 a contract, in steps of $1.


              (c)(1) Every month lists, in steps of $1.00 per troy ounce, the strike nearest the
              previous business day's settlement of the underlying future and five on each side of
              it, and beyond those six on each side in steps of $2.50.


              (c)(2) A month that is after the first six and within two years of expiry lists, in
              steps of $0.25, the strike nearest that settlement and six on each side of it, and
              beyond those four on each side in steps of $0.50.


              (d) A settlement exactly midway between two strikes goes to the higher. No strike is
              added during the calendar month in which an option expires. The Exchange may change
              the steps, the counts and that closed period to suit the market.


              (e) Trading in a standard month (March, May, July, September or December) ends four
              business days before its future's delivery month begins, and in a serial month four
              business days before the option month begins. A day that is a Friday or the eve of an
              Exchange holiday gives way to the business day before it.


              (f) A month keeps the specifications in force on its first trading day, except as the
              law requires otherwise.
            terms:
              months:
                paragraph: (a)
                basis: assumed
                keep_first_day_terms: true
                groups: [{nearest: 12}, {of: [Jul, Dec], within: 36}]
              underlying: {paragraph: (a), cycle: [Mar, May, Jul, Sep, Dec]}
              ticks:
                paragraph: (b)
                tick: 0.001
                multiplier: 5000
                cabinet: {lowest: 1, highest: 4, step: 1}
              strikes:
                none_new_in_expiry_month: true
                schedules:
                  - paragraph: (c)(1)
                    band: {step: 1.00, each_side: 5}
                    wings: [{step: 2.50, each_side: 6}]
                  - paragraph: (c)(2)
                    additional: true
                    when: {after_months: 6, expiry_within_months: 24}
                    band: {step: 0.25, each_side: 6}
                    wings: [{step: 0.50, each_side: 4}]
              termination:
                paragraph: (e)
                cases:
                  - day: 1
                    business_days_before: 4
                    avoid_weekdays: [Friday]
                    avoid_holiday_eve: true
            readings:
              - place: 35.2(c)
                fault: >-
                  Two schedules both claim the months after the first six and within two years of
                  expiry.
                choice: List both.
                reason: Neither schedule excludes the other, and listing both satisfies each.
                filings: [17-95]
      - number: 35.3
        title: Exercise and Assignment
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) On the last trading day, trading closes at 13:25. All times are New York time.


              (b) An option may be exercised on any business day until it expires, by notice to the
              clearing house by 18:00. On the last trading day an in-the-money option is exercised
              automatically, unless that is cancelled by 18:00. Other options expire at 20:00.


              (c) On exercise, the buyer of a call takes a long future at the strike and the buyer
              of a put a short one. The assigned seller takes the other side.


              (d) After 19:00 the clearing house may accept a correction to an exercise, but only
              for a clerical error made in good faith, a trade not yet reconciled, or an
              extraordinary failure of communication between a firm and its customer.
            terms:
              exercise:
                close: 13:25
                notice_by: 18:00
                cancel_by: 18:00
                expires: 20:00
                corrections_after: 19:00
                correction_grounds:
                  - a clerical error made in good faith
                  - a trade not yet reconciled
                  - an extraordinary failure of communication

  - number: 37
    title: Mini Gold Options
    products:
      - {code: YG, name: Mini gold options, future: YG}
    rules:
      - number: 37.1
        title: Scope
        baselines:
          - trade_date: 2014-10-28
            text: >-
              This chapter governs put and call options on mini gold futures. The wording of this
              chapter is a sample written for Strikebook, and is not the exchange's own text.
      - number: 37.2
        title: Option Terms
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) The Exchange chooses the months to list, and may decline to list any month. The
              standard months are February, April, June, August, October and December, and the rest
              are serial. An option exercises into the first standard future that falls in or after
              the option month.


              (b) One option covers one futures contract of 32.15 troy ounces. A premium moves in
              steps of $0.10 per troy ounce, which is $3.215 a contract.


              (c) Strikes are multiples of $25 and of $50 per troy ounce. Each month lists, in steps
              of $25, the strike nearest the previous business day's settlement of the underlying
              future and four on each side of it, and beyond those ten on each side in steps of $50.


              (d) A settlement exactly midway between two strikes goes to the higher. No strike is
              added during the calendar month in which an option expires. The Exchange may change
              the steps, the counts and that closed period to suit the market.


              (e) Trading in a standard month (February, April, June, August, October or December)
              ends four business days before its future's delivery month begins, and in a serial
              month four business days before the option month begins. A day that is a Friday or the
              eve of an Exchange holiday gives way to the business day before it.


              (f) A month keeps the specifications in force on its first trading day, except as the
              law requires otherwise.
            terms:
              months:
                paragraph: (a)
                basis: assumed
                keep_first_day_terms: true
                groups: [{nearest: 12}, {of: [Jun, Dec], within: 36}]
              underlying: {paragraph: (a), cycle: [Feb, Apr, Jun, Aug, Oct, Dec]}
              ticks:
                paragraph: (b)
                tick: 0.10
                multiplier: 32.15
              strikes:
                none_new_in_expiry_month: true
                schedules:
                  - paragraph: (c)
                    band: {step: 25, each_side: 4}
                    wings: [{step: 50, each_side: 10}]
              termination:
                paragraph: (e)
                cases:
                  - day: 1
                    business_days_before: 4
                    avoid_weekdays: [Friday]
                    avoid_holiday_eve: true
      - number: 37.3
        title: Exercise and Assignment
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) On the last trading day, trading closes at 13:30. All times are New York time.


              (b) An option may be exercised on any business day until it expires, by notice to the
              clearing house by 18:00. On the last trading day an in-the-money option is exercised
              automatically, unless that is cancelled by 18:00. Other options expire at 20:00.


              (c) On exercise, the buyer of a call takes a long future at the strike and the buyer
              of a put a short one. The assigned seller takes the other side.


              (d) An exercise cannot be corrected.
            terms:
              exercise:
                close: 13:30
                notice_by: 18:00
                cancel_by: 18:00
                expires: 20:00

  - number: 38
    title: Mini Silver Options
    products:
      - {code: YI, name: Mini silver options, future: YI}
    rules:
      - number: 38.1
        title: Scope
        baselines:
          - trade_date: 2014-10-28
            text: >-
              This chapter governs put and call options on mini silver futures. The wording of this
              chapter is a sample written for Strikebook, and is not the exchange's own text.
      - number: 38.2
        title: Option Terms
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) The Exchange chooses the months to list, and may decline to list any month. The
              standard months are March, May, July, September and December, and the rest are serial.
              An option exercises into the first standard future that falls in or after the option
              month.


              (b) One option covers one futures contract of 1,000 troy ounces. A premium moves in
              steps of $0.001 per troy ounce, which is $1 a contract.


              (c) Every month lists, in steps of $1.00 per troy ounce, the strike nearest the
              previous business day's settlement of the underlying future and five on each side of
              it, and beyond those six on each side in steps of $2.50.


              (d) A settlement exactly midway between two strikes goes to the higher. No strike is
              added during the calendar month in which an option expires. The Exchange may change
              the steps, the counts and that closed period to suit the market.


              (e) Trading in a standard month (January, March, May, July, September or December)
              ends four business days before its future's delivery month begins, and in a serial
              month four business days before the option month begins. A day that is a Friday or the
              eve of an Exchange holiday gives way to the business day before it.


              (f) A month keeps the specifications in force on its first trading day, except as the
              law requires otherwise.
            terms:
              months:
                paragraph: (a)
                basis: assumed
                keep_first_day_terms: true
                groups: [{nearest: 12}, {of: [Jul, Dec], within: 36}]
              underlying: {paragraph: (a), cycle: [Mar, May, Jul, Sep, Dec]}
              ticks:
                paragraph: (b)
                tick: 0.001
                multiplier: 1000
              strikes:
                none_new_in_expiry_month: true
                schedules:
                  - paragraph: (c)
                    band: {step: 1.00, each_side: 5}
                    wings: [{step: 2.50, each_side: 6}]
              termination:
                paragraph: (e)
                cases:
                  - day: 1
                    business_days_before: 4
                    avoid_weekdays: [Friday]
                    avoid_holiday_eve: true
            readings:
              - place: 38.2(e)
                fault: January is called a standard month, and paragraph (a) makes it serial.
                choice: January is serial.
                reason: >-
                  Paragraph (a) defines the cycle. The last trading day is the same either way.
                filings: [17-95]
      - number: 38.3
        title: Exercise and Assignment
        baselines:
          - trade_date: 2014-10-28
            text: >-
              (a) On the last trading day, trading closes at 13:25. All times are New York time.


              (b) An option may be exercised on any business day until it expires, by notice to the
              clearing house by 18:00. On the last trading day an in-the-money option is exercised
              automatically, unless that is cancelled by 18:00. Other options expire at 20:00.


              (c) On exercise, the buyer of a call takes a long future at the strike and the buyer
              of a put a short one. The assigned seller takes the other side.


              (d) An exercise cannot be corrected.
            terms:
              exercise:
                close: 13:25
                notice_by: 18:00
                cancel_by: 18:00
                expires: 20:00

filings:
  - number: 17-95
    subject: Recertification of four dormant metal options
    regulation: 40.6
    status: filed
    filed_on: 2017-06-12
    products: [ZG, ZI, YG, YI]
    recertifies: true
    core_principles: [3]
    compliance: The terms of the four options are as they were first certified.
    explanation: >-
      Options on 100 oz gold (Chapter 33), 5000 oz silver (Chapter 35), mini gold (Chapter 37) and
      mini silver (Chapter 38) have become dormant. The Exchange certifies that they still comply
      with the Commodity Exchange Act and its regulations, and keeps them listed. No rule is
      amended, and no substantive opposing view was expressed.


      The exhibit reproduces the four chapters, beginning with Rules 32.1 to 32.5 for 100 oz gold
      options.

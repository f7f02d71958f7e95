"""What a message can ask for. Each comment names the slots of `Meaning` that the intent uses."""

from enum import StrEnum


class Intent(StrEnum):
    # Prices.
    COST = "cost"  # what does `usage` cost?
    TRIP = "trip"  # `usage.in_country`, perhaps `days` and the dates in `period`
    EU_ROAMING = "eu_roaming"  # what it covers, and how much data; perhaps `usage.in_country`

    # Entries.
    LOG = "log"  # `usage` happened
    TOPUP = "topup"  # `amount` was added, perhaps at `usage.time`
    READING = "reading"  # the provider shows `amount` (summed) and/or `kb_left`
    NOTICE = "notice"  # `text` is a provider's notice
    CORRECT = "correct"  # the last entry had `amount`, or the values in `usage`
    UNDO = "undo"

    # The account today.
    BALANCE = "balance"
    LEFT = "left"  # what remains of the allowance for `usage.kind`, or of all
    THROTTLED = "throttled"
    APP_DATA = "app_data"  # how much data video, music or maps use
    NEXT_FEE = "next_fee"
    FORECAST = "forecast"  # perhaps `until`, and `amount` as a top-up that is only planned
    MONTHLY_COST = "monthly_cost"  # what a usual month or year comes to, with the usage
    IS_PAID = "is_paid"  # whether the last debit went through
    CAN_CALL = "can_call"  # whether the balance or the plan allows calls now
    HOW_TO_TOP_UP = "how_to_top_up"
    HOW_TO_CHECK = "how_to_check"  # the balance, at the provider
    PAUSE = "pause"  # whether the plan can rest
    WARNING_LEVEL = "warning_level"  # sets it to `amount`, or tells it
    SPENDING_LIMIT = "spending_limit"  # there is none
    SIM_EXPIRY = "sim_expiry"  # sets it to `until`, or tells it

    # The past. Each may have a `period`, and a `usage` whose kind, number and countries narrow it.
    HISTORY = "history"
    STATEMENT = "statement"
    SPENDING = "spending"  # how much money, and on what
    USED = "used"  # how many minutes, SMS or MB
    DEAREST = "dearest"
    LONGEST = "longest"
    MOST_CALLED = "most_called"
    PAST_COST = "past_cost"  # what the latest entry that fits `usage` has cost
    WHY_DEBITED = "why_debited"  # perhaps `amount`

    # Plan and options. `usage.item` is the one that was named; `choices` if several fit.
    PLAN = "plan"
    SWITCH_PLAN = "switch_plan"
    RULE = "rule"  # `topic`; perhaps `usage.item` or `usage.in_country`
    OPTIONS = "options"
    OPTION_PAYS = "option_pays"
    BOOK = "book"
    CANCEL = "cancel"
    KEEP = "keep"  # do not cancel, or take a cancellation back
    CONTRACT = "contract"  # its end, the notice, the cost until then, how to cancel it
    CONTRACT_START = "contract_start"  # it began at `usage.time`
    CONTRACT_CANCELLED = "contract_cancelled"  # notice has been given; `text` may name the end

    # The market.
    ADVISE = "advise"  # perhaps `profile` and `wishes`
    USUAL_USAGE = "usual_usage"  # states `profile`, and asks nothing
    MY_PROVIDER = "my_provider"  # `text` names the user's provider or plan, as `name`
    MARKET_PLAN = "market_plan"  # `text` asks about a provider or plan on the market, as `name`
    ADVERT = "advert"  # `text` describes a plan with its price
    COMPARE = "compare"  # the same, and asks whether that would be better

    # Several SIMs. `name` is the SIM's, if one was said.
    SIMS = "sims"
    ADD_SIM = "add_sim"
    SWITCH_SIM = "switch_sim"

    # Reminders. `text` is the rest of the sentence: when, how often and of what.
    REMIND = "remind"
    REMINDERS = "reminders"
    REMOVE_REMINDER = "remove_reminder"

    # The bot.
    IMPORT = "import"
    EXPORT = "export"
    DELETE = "delete"
    SETTINGS = "settings"
    HELP = "help"

    # What changes nothing and asks nothing.
    NOT_HAPPENED = "not_happened"  # denied, failed or forgotten
    PLANNED = "planned"  # will or might happen
    NOT_BILLED = "not_billed"  # over Wi-Fi, or on a phone that is none of the user's
    SMALL_TALK = "small_talk"
    OFF_TOPIC = "off_topic"
    UNKNOWN = "unknown"


class Topic(StrEnum):
    """Which of a plan's rules is asked about."""

    INCREMENT = "increment"  # billed by the second or by the minute
    NOTICE = "notice"  # when the plan or an option can be cancelled, and whether it renews
    ROLLOVER = "rollover"  # whether what is unused expires
    NO_MONEY = "no_money"  # what happens when the balance does not cover the fee
    NO_VOLUME = "no_volume"  # what happens when data or minutes are used up
    ABROAD = "abroad"  # whether allowances hold abroad, and which zone a country is in
    REFILL = "refill"  # whether more data can be had, and how
    CYCLE = "cycle"  # how long a period is, and when it begins
    COVERAGE = "coverage"  # which calls and messages the allowance covers
    HOURS = "hours"  # whether prices depend on the day or the hour
    OTHER = "other"  # small print that no tariff file holds, such as tethering
    NETWORK = "network"  # whose network carries the plan
    LEAD_TIME = "lead_time"  # how long after booking an option holds
    CHANGE = "change"  # what a change to another plan of the provider costs
    PORTING = "porting"  # taking the number to another provider
    EARLY_EXIT = "early_exit"  # leaving before the term is over
    DEVICE = "device"  # what becomes of a phone that came with the contract
    SPECIAL_RIGHT = "special_right"  # cancelling without notice, for a reason
    STEPS = "steps"  # how a move to another provider goes
    SWITCH_DAY = "switch_day"  # when to order the next plan, and when it should start
    ADDRESS = "address"  # where notice is sent
    DOUBLE = "double"  # whether two plans are paid at once
    MISSED = "missed"  # what follows a missed deadline
    OWED = "owed"  # what a contract costs until its end
    PAYOUT = "payout"  # what becomes of the credit on a SIM that is left
    WITHDRAWAL = "withdrawal"  # taking back an order
    BREAK_EVEN = "break_even"  # from how many minutes the plan beats a price per minute
    LOST = "lost"  # what to do when the phone or the SIM is gone, or its PIN is forgotten
    FAMILY = "family"  # plans for several people

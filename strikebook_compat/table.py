"""Every Python name of an earlier release that has moved or changed, and what to use for it."""

from typing import NamedTuple


class Wrapped(NamedTuple):
    """An old name that `wrappers.py` serves, since its successor is called in another way."""

    wrapper: str
    successor: str
    module: str = "wrappers"

    def __str__(self) -> str:
        return self.successor


OLD_NAMES: dict[str, str | Wrapped] = {
    # Modules. Each name in one is looked for in its successor, unless it has an entry below.
    "audit.api.access": "audit.api.permissions",
    "audit.api.conditions": "audit.api.etags",
    "audit.api.retries": "audit.api.idempotency",
    "audit.as_known": "audit.trail.point_in_time",
    "audit.chain": "audit.trail.chain",
    "audit.export": "audit.trail.export",
    "audit.files": "audit.files.transfer",
    "audit.roles": "audit.access.roles",
    "audit.scope": "audit.access.exchange_limits",
    "audit.snapshot": "audit.database.snapshot",
    "audit.sso": "audit.access.sso",
    "audit.stash": "audit.files.pending_uploads",
    "audit.state": "audit.trail.serialization",
    "audit.store": "audit.files.document_store",
    "audit.timeline": "audit.trail.timeline",
    "audit.tokens": "audit.access.tokens",
    "audit.user_history": "audit.trail.user_history",
    "audit.verifying": "audit.trail.verifying",
    "audit.wording": "audit.trail.display",
    "contracts.answers": "contracts.product_day",
    "contracts.api.answers": "contracts.api.serializers.product_day",
    "contracts.api.serializers": "contracts.api.serializers.records",
    "contracts.known": "contracts.point_in_time",
    "contracts.listings.reading": "contracts.listings.queries",
    "contracts.listings.store": "contracts.listings.engine_inputs",
    "contracts.listings.stretch": "contracts.listings.working_out",
    "contracts.prices.holding": "contracts.prices.outliers",
    "contracts.prices.settlement_file": "contracts.prices.formats.settlement_file",
    "contracts.prices.sheets": "contracts.prices.formats.sheets",
    "contracts.prices.spellings": "contracts.prices.parsing",
    "contracts.prices.table": "contracts.prices.formats.table",
    "contracts.prices.workbook": "contracts.prices.formats.workbook",
    "contracts.shelf": "contracts.contract_loader",
    "engine.month": "engine.expiry_name",
    "engine.prose": "engine.text",
    "engine.reach": "engine.terms_by_month",
    "engine.spells": "engine.listing_periods",
    "feeds.api": "feeds.api.views",
    "filings.amending": "filings.drafting.amending",
    "filings.api.answers": "filings.api.serializers.questions",
    "filings.api.serializers": "filings.api.serializers.records",
    "filings.attention": "filings.reports.attention",
    "filings.calendar_feed": "filings.reports.calendar_feed",
    "filings.checks.agreement": "filings.checks.text_and_terms",
    "filings.checks.case": "filings.checks.context",
    "filings.checks.contradictions": "filings.checks.text_and_terms",
    "filings.checks.stated": "clauses.differences.values",
    "filings.citations": "clauses.citations",
    "filings.dependence": "filings.drafting.dependence",
    "filings.documents": "filings.papers.blacklines",
    "filings.dormancy": "filings.reports.dormancy",
    "filings.examiner": "filings.reports.examiner",
    "filings.figures": "clauses.figures",
    "filings.impact": "filings.reports.impact",
    "filings.lightest": "filings.regulation.lightest_kind",
    "filings.merging": "filings.drafting.merging",
    "filings.starting": "filings.drafting.starting",
    "filings.timing": "filings.regulation.timing",
    "filings.weekly": "filings.regulation.weekly_notice",
    "rules.announcing": "rules.feed_events",
    "rules.governing": "rules.version_loader",
    "rules.known": "rules.point_in_time",
    "blackline.read.pdf_furniture": "blackline.read.printed.furniture",
    "blackline.read.pdf_lines": "blackline.read.printed.lines",
    "blackline.read.pdf_page": "blackline.read.printed.page",
    "blackline.read.word_numbering": "blackline.read.word.numbering",
    "blackline.read.word_parts": "blackline.read.word.parts",
    # Names in a module, under the module's old path.
    "blackline.read.pdf_lines:printed_lines": Wrapped(
        "printed_lines", "blackline.read.printed.layout:lay_out", "plain_wrappers"
    ),
    "blackline.read.pdf_page:read_page": "blackline.read.pdf_objects.reading:read_page",
    "audit.files:download": Wrapped("download", "audit.files.responses:download"),
    "audit.stash:Kept": "audit.files.pending_uploads:PendingUpload",
    "audit.wording:Wording": "audit.trail.display:ValueDisplay",
    "contracts.admin.forms:LegFormSet": Wrapped("LegFormSet", "contracts.admin.forms:LegForm"),
    "contracts.api.views:FutureViewSet": "contracts.api.futures:FutureViewSet",
    "contracts.listings.checkpoints:suit": Wrapped(
        "suit", "contracts.listings.checkpoints:months_with_removals"
    ),
    "contracts.listings.stretch:Order": "contracts.listings.working_out:ListingRequest",
    "contracts.listings.stretch:list_stretch": Wrapped(
        "list_stretch", "contracts.listings.batch:list_batch"
    ),
    "contracts.listings.writing:Writer": Wrapped(
        "Writer", "contracts.listings.writing:ListingWriter"
    ),
    "contracts.prices.sheets:NumberCell": "contracts.prices.parsing:NumberCell",
    "contracts.reports.series:export_listing": Wrapped(
        "export_listing", "contracts.reports.series:listing_file"
    ),
    "contracts.shelf:Shelf": "contracts.contract_loader:ContractLoader",
    "contracts.tasks:reconcile": "contracts.tasks:list_due_products",
    "rules.admin.documents:RulesForm": "rules.admin.importing:RulesForm",
    "rules.admin.documents:upload_rules": "rules.admin.importing:upload_rules",
    "rules.documents:read_document": "rules.reading:read_document",
    "engine.ladder:MAX_BAND": "engine.bands:MAX_BAND",
    "engine.prose:listed": "engine.text:join_words",
    "engine.reach:Reach": "engine.terms_by_month:TermsByMonth",
    "engine.spells:Spells": "engine.listing_periods:ListingPeriods",
    "engine.spells:Turn": "engine.listing_periods:ListingChange",
    "engine.terms.months:Underlying": "engine.terms.underlying:Underlying",
    "feeds.api:DeliverySerializer": "feeds.api.serializers:DeliverySerializer",
    "feeds.api:FeedEventSerializer": "feeds.api.serializers:FeedEventSerializer",
    "feeds.api:FeedQuerySerializer": "feeds.api.serializers:FeedQuerySerializer",
    "feeds.api:FeedSerializer": "feeds.api.serializers:FeedSerializer",
    "feeds.api:WebhookSerializer": "feeds.api.serializers:WebhookSerializer",
    "filings.admin.filing_pages:CommentForm": "filings.admin.review_forms:CommentForm",
    "filings.admin.filing_pages:comment": "filings.admin.review:comment",
    "filings.api.records:CommentViewSet": "filings.api.review:CommentViewSet",
    "filings.api.serializers:CommentSerializer": "filings.api.serializers.review:CommentSerializer",
    "filings.api.answers:AcceptSerializer": "filings.api.serializers.checks:AcceptSerializer",
    "filings.api.answers:AcceptanceSerializer": "filings.api.serializers.checks:AcceptanceSerializer",
    "filings.api.answers:ChecksSerializer": "filings.api.serializers.checks:ChecksSerializer",
    "filings.api.answers:ConflictSerializer": "filings.api.serializers.drafting:ConflictSerializer",
    "filings.api.answers:CountedDaySerializer": "filings.api.serializers.deadlines:CountedDaySerializer",
    "filings.api.answers:DeadlineQuerySerializer": "filings.api.serializers.deadlines:DeadlineQuerySerializer",
    "filings.api.answers:DeadlineSerializer": "filings.api.serializers.deadlines:DeadlineSerializer",
    "filings.api.answers:FilingDeadlinesSerializer": "filings.api.serializers.deadlines:FilingDeadlinesSerializer",
    "filings.api.answers:FindingSerializer": "filings.api.serializers.checks:FindingSerializer",
    "filings.api.answers:ImpactQuerySerializer": "filings.api.serializers.impact:ImpactQuerySerializer",
    "filings.api.answers:ImpactSerializer": "filings.api.serializers.impact:ImpactSerializer",
    "filings.api.answers:KindSerializer": "filings.api.serializers.deadlines:KindSerializer",
    "filings.api.answers:MergeSerializer": "filings.api.serializers.drafting:MergeSerializer",
    "filings.api.answers:MonthImpactSerializer": "filings.api.serializers.impact:MonthImpactSerializer",
    "filings.api.answers:MonthTermsSerializer": "filings.api.serializers.impact:MonthTermsSerializer",
    "filings.api.answers:NumberQuerySerializer": "filings.api.serializers.drafting:NumberQuerySerializer",
    "filings.api.answers:NumberSerializer": "filings.api.serializers.drafting:NumberSerializer",
    "filings.api.answers:ProductImpactSerializer": "filings.api.serializers.impact:ProductImpactSerializer",
    "filings.api.answers:ReceiptField": "filings.api.serializers.deadlines:ReceiptField",
    "filings.api.answers:RenumberSerializer": "filings.api.serializers.drafting:RenumberSerializer",
    "filings.api.answers:RepealSerializer": "filings.api.serializers.drafting:RepealSerializer",
    "filings.calendar_feed:calendar_feed": "filings.views:calendar_feed",
    "filings.checks.case:Case": "filings.checks.context:CheckContext",
    "filings.checks.contradictions:DAY_NAMES": Wrapped(
        "DAY_NAMES", "clauses.language.tokens:tokenize", "check_wrappers"
    ),
    "filings.checks.contradictions:left_behind": Wrapped(
        "left_behind", "clauses.differences.amendment:raised_by", "check_wrappers"
    ),
    "filings.checks.contradictions:mismatched": Wrapped(
        "mismatched", "clauses.differences.rule:differences", "check_wrappers"
    ),
    "filings.checks.stated:Stated": Wrapped(
        "Stated", "clauses.differences.values:Value", "check_wrappers"
    ),
    "filings.checks.stated:stated": Wrapped(
        "stated", "clauses.differences.values:values_in", "check_wrappers"
    ),
    "filings.checks.stated:strikes_called_for": Wrapped(
        "strikes_called_for", "clauses.differences.values:values_in", "check_wrappers"
    ),
    "filings.documents:read_edited_rule": "filings.drafting.edited_rule:read_edited_rule",
    "filings.documents:save_edited_rule": "filings.drafting.edited_rule:save_edited_rule",
    "filings.examiner:examiner_bundle": Wrapped(
        "examiner_bundle", "filings.reports.examiner:examiner_file"
    ),
    "filings.files:download_file": Wrapped("download_file", "filings.files:named_file"),
    "filings.papers.notices:download_notice": Wrapped(
        "download_notice", "filings.papers.notices:notice_file"
    ),
    "filings.papers.parts:LAW": "filings.papers.wording:LAW",
    "filings.papers.parts:SECRETARIAT": "filings.papers.wording:SECRETARIAT",
    "filings.papers.parts:cover_sheet": Wrapped(
        "cover_sheet", "filings.papers.cover_sheet:CoverSheet"
    ),
    "filings.papers.parts:letter": Wrapped("letter", "filings.papers.correspondent:Correspondent"),
    "filings.papers.package:download_package": Wrapped(
        "download_package", "filings.papers.package:package_file"
    ),
    "filings.part40.deadlines:APPROVAL_PERIOD": "filings.part40.periods:APPROVAL_PERIOD",
    "filings.part40.deadlines:CountedDay": "filings.part40.periods:CountedDay",
    "filings.part40.deadlines:Deadline": "filings.part40.periods:Deadline",
    "filings.part40.deadlines:REVIEW_DAYS": "filings.part40.periods:REVIEW_DAYS",
    "filings.weekly:preview": Wrapped("preview", "filings.regulation.weekly_notice:draft_file"),
    "rules.admin.terms_editor:PreviewForm": "rules.admin.terms_preview:PreviewForm",
    "rules.admin.terms_editor:preview": "rules.admin.terms_preview:preview",
    "rules.governing:Governing": "rules.version_loader:VersionLoader",
    "rules.letterhead:download_paper": Wrapped("download_paper", "rules.letterhead:paper_file"),
    "rules.models.rule:awaiting_filing": "rules.private_chapters:private_chapters",
    "rules.models.version:GOVERNING": "rules.models.standing:GOVERNING",
    "rules.models.version:Standing": "rules.models.standing:Standing",
    "strikebook.rulebooks.dumping:download_rulebook": Wrapped(
        "download_rulebook", "strikebook.rulebooks.dumping:rulebook_file"
    ),
    "strikebook.rulebooks.loading:load_rulebook": Wrapped(
        "load_rulebook", "strikebook.rulebooks.loading:load_file"
    ),
    # Methods and attributes, under their class's present path. A bare value is on the same class.
    "audit.api.users:UserViewSet.hold": "lock_row",
    "audit.api.views:ChangingViewSet.hold": "lock_row",
    "audit.models.chain:Counter.hold": "lock_row",
    "audit.records:Record.hold": "lock_row",
    "contracts.models.product:Product.contract": "contracts.contract_loader:contract_of",
    "contracts.models.product:Product.missing_topics": "contracts.contract_loader:missing_topics",
    "contracts.models.product:Product.spells": "listing_periods",
    "engine.actions:Action.holds_on": "is_in_force",
    "engine.actions:Actions.holding": "in_force",
    "engine.contract:Contract.spells": "listing_periods",
    "filings.models.amendment:Amendment.hold": "lock_row",
    "rules.models.rule:Rule.version_on": "rules.timeline:version_on",
    "rules.documents:Blackline.download": Wrapped(
        "download_blackline", "rules.documents:Blackline.as_file"
    ),
    # Keyword arguments, under their function's present path.
    "engine.contract:Contract.__init__(spells)": "listing_periods",
    "engine.listing_periods:ListingPeriods.__init__(turns)": "changes",
}

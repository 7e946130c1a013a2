from audit.models.access import Access, Token
from audit.models.chain import Change, Counter
from audit.models.running import Heartbeat, Replay

__all__ = ["Access", "Change", "Counter", "Heartbeat", "Replay", "Token"]

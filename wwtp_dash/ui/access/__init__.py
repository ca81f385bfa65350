"""Who is visiting: the gate that every request passes, sign-in, and sharing. What they may do is the store's to say."""

from wwtp_dash.ui.access.account import account_menu
from wwtp_dash.ui.access.sharing import share_button

__all__ = ["account_menu", "share_button"]

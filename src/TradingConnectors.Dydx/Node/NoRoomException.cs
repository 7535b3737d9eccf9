namespace TradingConnectors.Dydx;

/// <summary>A call was not made, because the node's allowance had no room for it in time. The message names the limit, and says when to try again.</summary>
internal sealed class NoRoomException(string message) : IOException(message);

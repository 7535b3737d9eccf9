namespace TradingConnectors.Transport;

internal enum SocketEvent
{
    Opened,
    Sent,
    Received,
    Ended,
}

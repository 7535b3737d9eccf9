namespace TradingConnectors;

/// <summary>The connector's own reasons for not sending a well-formed order.</summary>
internal static class Refusals
{
    public static Refusal NotStarted { get; } = new(EndReason.NotReady, "The order was not sent, because the connector has not started: await StartAsync first.");

    public static Refusal StreamDown { get; } = new(EndReason.NotReady, "The order was not sent: the connector lost its stream, and sends only reduce-only orders until it has caught up.");

    public static Refusal Stopped { get; } = new(EndReason.Stopped, "The order was not sent, because the connector was stopped.");

    public static Refusal Restarted { get; } = new(EndReason.Stopped, "The order was not sent, because the connector's process ended first.");

    public static Refusal Recovering { get; } = new(EndReason.NotReady, "The order was not sent: the connector has restarted, and sends only reduce-only orders until it has caught up.");

    public static Refusal ExchangeIsGone { get; } = new(EndReason.Exchange, "The exchange that the order was placed on no longer exists.");

    public static Refusal QueueFull { get; } = new(EndReason.QueueFull, "The order was not sent, because MaxQueuedOrders orders are already waiting.");

    public static Refusal TooManyUnconfirmed { get; } = new(EndReason.QueueFull, "The order was not sent, because MaxUnconfirmedRequests requests are still unconfirmed.");

    public static Refusal QueuedTooLong { get; } = new(EndReason.QueuedTooLong, "The order was not sent, because it had waited longer than MaxQueueTime or its own lifetime.");

    public static Refusal OrderIsEnding { get; } = new(EndReason.InvalidOrder, "The order has ended on the exchange, or is being cancelled.");

    public static Refusal CancelledBeforeSending { get; } = new(EndReason.CancelledBeforeSending, "The order was cancelled before it was sent.");

    public static Refusal FinishedShort { get; } = new(EndReason.Exchange, "The exchange finished the order short of its amount.");

    public static Refusal Abandoned { get; } = new(EndReason.Abandoned, "An operator gave up on the order. More may have executed than its fills show.");

    public static Refusal NotReconciled(string cause) =>
        new(EndReason.NotReady, $"The order was not sent: the connector cannot read the account, and sends only reduce-only orders until it can: {cause}");

    public static Refusal HeldBack(string pair, ClientOrderId unresolved) =>
        new(EndReason.NotReady, $"The order was not sent: {pair} takes only exits until order '{unresolved}' from before the restart is resolved or abandoned.");
}

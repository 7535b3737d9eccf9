using System.Globalization;
using TradingConnectors;

namespace ExampleHost;

/// <summary>Events and figures as text for people.</summary>
internal static class Wording
{
    public static string Number(decimal? value) => value?.ToString("0.############", CultureInfo.InvariantCulture) ?? "market";

    public static string Money(decimal value) => value.ToString("N2", CultureInfo.InvariantCulture);

    public static string Word(Side side) => side == Side.Buy ? "buy" : "sell";

    public static string Word(TriggerKind kind) => kind == TriggerKind.StopLoss ? "stop-loss" : "take-profit";

    /// <summary>An exchange's words must not be able to steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    /// <summary>One line for an event, or null for one that only repeats what others show.</summary>
    public static string? Line(ConnectorEvent next)
    {
        var text = next switch
        {
            OrderCreated e => $"{(e.Order.IsExternal ? "adopted" : "created"),-11} {Terms(e.Order)}",
            OrderTriggered e => $"triggered   {Terms(e.Order)}",
            OrderFilled e => $"filled      {Word(e.Side),-4} {Number(e.Amount)} at {Number(e.Price)}, fee {Number(e.Fee)} {e.FeeCurrency}",
            OrderCompleted e => $"completed   {Terms(e.Order)}",
            OrderCancelled e => $"cancelled   {Terms(e.Order)}, {Number(e.ExecutedAmount)} executed ({e.Reason})",
            OrderFailed e => $"failed      {Terms(e.Order)}: {e.Message}",
            OrderUnconfirmed e => $"unconfirmed {Terms(e.Order)}: {e.Message}",
            OrderCancelRefused e => $"still live  {Terms(e.Order)}: {e.Message}",
            ExternalFill e => $"external    {Word(e.Side),-4} {Number(e.Amount)} {e.TradingPair} at {Number(e.Price)} ({e.Origin})",
            FundingPaid e => $"funding     {Number(e.Amount)} {e.Asset} on {Number(e.PositionAmount)} {e.TradingPair}",
            ConnectionChanged e => $"{(e.IsReady ? "ready" : "not ready"),-11} {e.Message}",
            FeedChanged e => $"{(e.IsStale ? "stale" : "fresh"),-11} {e.Message}",
            LossLimitReached e => $"loss limit  {e.Message}",
            _ => null,
        };
        return text is null ? null : Printable($"{next.Timestamp.ToString("HH:mm:ss.f", CultureInfo.InvariantCulture)} {text}");
    }

    public static string[] Summary(Connector connector, string pair, Tally tally) =>
    [
        $"Orders:   {tally.Created} created, {tally.Failed} failed, {connector.OpenOrders.Count(order => !order.IsExternal)} left",
        $"Fills:    {tally.Fills}, worth {Money(tally.Volume)} USD, fees {Money(tally.Fees)}",
        Printable($"Position: {Number(tally.Position(connector, pair))} {pair}"),
        $"Profit:   {Money(tally.Profit)} USD after fees, at the last mid price",
    ];

    private static string Terms(InFlightOrder order) => $"{Word(order.Side),-4} {Number(order.Amount)} " + order switch
    {
        { Trigger: { } trigger } => $"on a {Word(trigger.Kind)} at {Number(trigger.Price)}",
        { Twap: { } twap } => $"at {Number(order.Price)} over {Number((decimal)twap.Duration.TotalMinutes)} minutes",
        _ => $"at {Number(order.Price)}",
    };
}

using System.Text.RegularExpressions;

namespace TradingConnectors.Simulation.Checking;

/// <summary>The events of one client order id.</summary>
internal sealed partial class Story(List<LoggedEvent> events)
{
    public string Id => events[0].ClientOrderId!;

    public string? Tag => events[0].Tag;

    public bool IsExternal => events[0].External;

    /// <summary>One id, and one more for each modification.</summary>
    public string[] ExchangeIds { get; } = [.. events.Select(e => e.ExchangeOrderId).OfType<string>().Distinct()];

    public LoggedEvent? End { get; } = events.Find(e => e.Type is "ORDER_COMPLETED" or "ORDER_CANCELLED" or "ORDER_FAILED");

    public bool HasFailed => End?.Type == "ORDER_FAILED";

    public bool IsCreated => events.Exists(e => e.Type == "ORDER_CREATED");

    /// <summary>The events that state the order's price and total: its creation, and then each modification.</summary>
    public List<LoggedEvent> Versions { get; } = events.FindAll(e => e.Type is "ORDER_CREATED" or "ORDER_MODIFIED");

    public decimal? Amount => Versions.LastOrDefault()?.Amount;

    public bool IsInOrder => PromisedOrder().IsMatch(string.Concat(events.Select(LetterOf)));

    public override string ToString() => $"{Id} ({string.Join(", ", events.Select(e => e.Type))})";

    private static string LetterOf(LoggedEvent e) => e.Type switch
    {
        "ORDER_UNCONFIRMED" or "ORDER_CANCEL_REFUSED" => "u",
        "ORDER_CREATED" => "c",
        "ORDER_TRIGGERED" => "t",
        "ORDER_FILLED" => "f",
        "ORDER_MODIFIED" => "m",
        "ORDER_COMPLETED" or "ORDER_CANCELLED" => "e",
        "ORDER_FAILED" => "x",
        _ => "",
    };

    // A fill after the end does not match: an exchange within the stated limits gives no cause for one.
    [GeneratedRegex("^u*(x|c(u*t)?[ufm]*e?)?$")]
    private static partial Regex PromisedOrder();
}

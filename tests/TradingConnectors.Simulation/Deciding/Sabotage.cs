using System.Text.Json.Nodes;

namespace TradingConnectors.Simulation.Deciding;

/// <summary>Takes one of the loop's safeguards away, to show that the checks notice.</summary>
internal enum Sabotage
{
    None,

    /// <summary>The strategy reads its position from the connector, as a bot without the loop does.</summary>
    ReadsLivePosition,

    /// <summary>Orders go to the connector from inside the callback, before the state is stored.</summary>
    SendsAtOnce,

    ForgetsUnsentOrders,
    ForgetsAgeOfOrders,
    ForgetsCandles,
    SkipsMissedEvents,
    RepeatsEvents,
}

internal static class SabotageOfCheckpoints
{
    /// <summary>Changes a saved checkpoint before a restart, as if the loop had not kept that part.</summary>
    public static void ApplyTo(this Sabotage sabotage, IReadOnlyList<Connector> connectors, string key)
    {
        if (sabotage == Sabotage.None || connectors[0].SavedState.Get(key) is not { } text)
        {
            return;
        }

        var checkpoint = JsonNode.Parse(text)!;
        foreach (var (saved, connector) in checkpoint["Connectors"]!.AsArray().Zip(connectors))
        {
            Damage(sabotage, saved!, connector);
        }

        connectors[0].SavedState.Set(key, checkpoint.ToJsonString());
    }

    private static void Damage(Sabotage sabotage, JsonNode saved, Connector connector)
    {
        var orders = saved["Orders"]!.AsArray();
        switch (sabotage)
        {
            case Sabotage.ForgetsUnsentOrders:
                orders.RemoveAll(order => order!["PlacedAt"] is not null);
                break;
            case Sabotage.ForgetsAgeOfOrders:
                orders.Where(order => order!["PlacedAt"] is not null).ToList().ForEach(order => order!["PlacedAt"] = connector.Clock.GetUtcNow().AddSeconds(4));
                break;
            case Sabotage.ForgetsCandles:
                saved["Candles"] = new JsonArray();
                break;
            case Sabotage.SkipsMissedEvents:
                saved["Sequence"] = connector.LastSequence;
                break;
            case Sabotage.RepeatsEvents:
                saved["Sequence"] = Math.Max(0, (long)saved["Sequence"]! - 1);
                break;
        }
    }
}

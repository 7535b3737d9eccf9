namespace TradingConnectors.Simulation.Checking;

/// <summary>Holds the modifications that a story tells against the replacements that the exchange made.</summary>
internal static class ModificationChecks
{
    public static IEnumerable<Violation> Of(Story story, List<LedgerOrder> orders, ILookup<string?, decimal> executed)
    {
        // A modification that changes nothing sends nothing, and is told under the same id.
        var told = story.Versions.Zip(story.Versions.Skip(1))
            .Where(step => (step.First.ExchangeOrderId, step.First.Price, step.First.Amount) != (step.Second.ExchangeOrderId, step.Second.Price, step.Second.Amount))
            .Select(step => (step.Second.ExchangeOrderId, step.Second.Price))
            .ToList();
        var made = orders.FindAll(order => order is { Replacement: not null, WasTurnedAway: false });
        if (!told.SequenceEqual(made.Select(order => ((string?)order.ExchangeOrderId, order.Replacement?.Price))))
        {
            yield return Violation.Of(Rule.TrueModification, $"{story} tells of the replacements {string.Join(", ", told)}, and the exchange made {string.Join(", ", made)}.");
        }

        if (made.Find(order => order.EndedAt is null) is { Replacement.Amount: var amount } live
            && amount + orders.Where(order => order != live).Sum(order => executed[order.ExchangeOrderId].Sum()) > story.Amount)
        {
            yield return Violation.Of(Rule.TrueModification, $"{story} has a total of {story.Amount}, which order {live.ExchangeOrderId} can exceed.");
        }
    }
}

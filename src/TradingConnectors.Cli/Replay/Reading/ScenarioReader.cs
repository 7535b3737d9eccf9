namespace TradingConnectors.Cli;

/// <summary>Checks a whole scenario file. What the chain itself would refuse is left for the engine to answer.</summary>
internal static class ScenarioReader
{
    private static readonly string[] Notes = ["name", "description", "source"];

    public static Scenario Read(InputValue root, bool withExpectations)
    {
        var file = root.AsObject([.. Notes, "genesis", "steps"]);
        foreach (var note in Notes)
        {
            file.Optional(note)?.AsString();
        }

        var markets = new MarketNames();
        var subaccounts = new SubaccountNames();
        var genesis = new GenesisReader(markets, subaccounts).Read(file.Required("genesis"));
        var reader = new StepReader(markets, subaccounts, withExpectations);
        var steps = file.Required("steps").AsList().Select(reader.Read).ToList();
        if (withExpectations && !steps.Exists(step => step.Expectation is { Children.Count: > 0 }))
        {
            throw file.Required("steps").Refuse("no step has an \"expect\" for --check to compare");
        }

        return new(genesis, subaccounts.Listed, steps);
    }
}

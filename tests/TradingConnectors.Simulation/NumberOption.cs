using System.CommandLine;

namespace TradingConnectors.Simulation;

/// <summary>A command line option that takes a whole number from 1.</summary>
public static class NumberOption
{
    public static Option<int> Of(string name, string description, int byDefault, int most) => new(name)
    {
        Description = description,
        DefaultValueFactory = _ => byDefault,
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out var value) || value < 1 || value > most)
            {
                given.AddError(FormattableString.Invariant($"{name} must be a whole number from 1 to {most:N0}."));
            }

            return value;
        },
    };
}

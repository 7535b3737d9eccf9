using System.Text.Json;

namespace TradingConnectors.Cli;

/// <summary>Compares lines with their steps' expectations: objects on the keys given, lists on length and each item, the rest by value.</summary>
internal sealed class ExpectationCheck
{
    private (InputValue Expected, string Problem)? _first;
    private int _differences;

    public void Compare(int step, InputValue expected, ReadOnlyMemory<byte> line)
    {
        using var printed = JsonDocument.Parse(line);
        Compare(step, expected, printed.RootElement);
    }

    public void ThrowIfAnyDiffered()
    {
        if (_first is var (expected, problem))
        {
            var count = _differences == 1 ? "" : $" (the first of {_differences} differences)";
            throw new CommandException(expected.Refuse(problem + count).Message) { ExitCode = ExitCode.ExpectationNotMet };
        }
    }

    private static JsonElement? FindMember(JsonElement actual, string key)
    {
        if (actual.TryGetProperty(key, out var exact))
        {
            return exact;
        }

        var matches = actual.EnumerateObject().Where(member => member.Name.Equals(key, StringComparison.OrdinalIgnoreCase)).ToList();
        return matches is [var only] ? only.Value : null;
    }

    // Every string in a line is a name, so its letter case does not count.
    private static bool AreEqual(InputValue expected, JsonElement actual) => expected.Kind == actual.ValueKind && expected.Kind switch
    {
        JsonValueKind.Number => expected.Text == actual.GetRawText()
            || (ExactNumber.Parse(expected.Text) is { } number && number == ExactNumber.Parse(actual.GetRawText())),
        JsonValueKind.String => expected.Text.Equals(actual.GetString(), StringComparison.OrdinalIgnoreCase),
        JsonValueKind.Array => expected.Children.Count == actual.GetArrayLength(),
        _ => true,
    };

    private void Compare(int step, InputValue expected, JsonElement? found)
    {
        if (found is not { } actual || !AreEqual(expected, actual))
        {
            _differences++;
            _first ??= (expected, $"step {step} should give {expected.Describe()} but gave {UserText.Cut(found?.GetRawText() ?? "no such key", 100)}");
        }
        else if (expected.Kind == JsonValueKind.Object)
        {
            foreach (var member in expected.Children)
            {
                Compare(step, member, FindMember(actual, member.Key));
            }
        }
        else if (expected.Kind == JsonValueKind.Array)
        {
            foreach (var (item, printed) in expected.Children.Zip(actual.EnumerateArray()))
            {
                Compare(step, item, printed);
            }
        }
    }
}

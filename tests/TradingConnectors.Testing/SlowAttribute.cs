using System.Reflection;
using Xunit.v3;

namespace TradingConnectors.Testing;

/// <summary>
/// Marks a test, or all tests of a class or a project, that plain <c>dotnet test</c> leaves out to stay quick.
/// They are reported as skipped unless <c>TCONN_SLOW_TESTS</c> is 1.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Method)]
public sealed class SlowAttribute : BeforeAfterTestAttribute, ITraitAttribute
{
    /// <summary>Whether slow tests run. A fixture starts even for skipped tests, so a slow fixture has to ask.</summary>
    public static bool IsEnabled { get; } = Environment.GetEnvironmentVariable("TCONN_SLOW_TESTS") == "1";

    public override void Before(MethodInfo methodUnderTest, IXunitTest test) =>
        Assert.SkipUnless(IsEnabled, "This test is slow. Set TCONN_SLOW_TESTS=1 to run it.");

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Category", "Slow")];
}

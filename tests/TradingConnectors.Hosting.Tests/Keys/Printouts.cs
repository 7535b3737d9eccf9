using System.Reflection;

namespace TradingConnectors.Hosting.Tests;

internal static class Printouts
{
    private const BindingFlags OwnFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>The <c>ToString</c> of every object of the product's that can be reached from these, internal ones too.</summary>
    public static string Of(params object[] roots)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var waiting = new Stack<object>(roots);
        var lines = new List<string?>();
        while (waiting.TryPop(out var next))
        {
            if (seen.Add(next))
            {
                lines.Add(IsOurs(next.GetType()) ? next.ToString() : null);
                Inside(next).OfType<object>().ToList().ForEach(waiting.Push);
            }
        }

        return string.Join('\n', lines.OfType<string>());
    }

    private static bool IsOurs(Type type) => type.Assembly.GetName().Name!.StartsWith("TradingConnectors", StringComparison.Ordinal) && type.Assembly != typeof(Printouts).Assembly;

    private static IEnumerable<object?> Inside(object holder) => holder switch
    {
        Array array => array.GetType().GetElementType()!.IsPrimitive ? [] : array.Cast<object?>(),
        _ when IsOurs(holder.GetType()) || holder.GetType().Namespace == "System.Collections.Generic" => Fields(holder.GetType()).Select(field => field.GetValue(holder)),
        _ => [],
    };

    private static IEnumerable<FieldInfo> Fields(Type? type) => type is null ? [] : type.GetFields(OwnFields).Concat(Fields(type.BaseType));
}

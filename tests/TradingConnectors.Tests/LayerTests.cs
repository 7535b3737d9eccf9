using System.Text.RegularExpressions;
using Mono.Cecil;
using TradingConnectors.Testing;

namespace TradingConnectors.Tests;

/// <summary>
/// Reads the compiled core, with the bodies of its lambdas and async methods. A type's layer is the folder of its source file,
/// because the public namespaces do not follow the folders.
/// </summary>
public sealed partial class LayerTests
{
    private const string Root = "the root";

    private static readonly string[][] Layers = [["Model"], ["Scheduling"], ["Venues"], ["State"], ["Gate"], ["Journals", "Telemetry"], ["Publishing"], ["Workers"], [Root]];
    private static readonly Dictionary<string, string> Folders = FoldersByTypeName();
    private static readonly List<Use> Uses = ReadUses();

    [Fact]
    public void Every_folder_is_a_layer() => Assert.Equal(Layers.SelectMany(layer => layer).Order(), Uses.Select(use => use.Folder).Distinct().Order());

    [Fact]
    public void A_folder_uses_only_itself_and_the_layers_before_it() =>
        AssertNo(use => use.TargetFolder is { } target && target != use.Folder && Rank(target) >= Rank(use.Folder));

    [Fact]
    public void Scheduling_knows_nothing_of_trading() => AssertNo(use => use is { Folder: "Scheduling", TargetFolder: "Model" });

    [Fact]
    public void The_state_has_no_lock_task_or_logger() => AssertNo(use => use.Folder == "State" && LockTaskOrLogger().IsMatch(use.Target));

    [Fact]
    public void Workers_and_the_root_take_no_lock() =>
        AssertNo(use => use is { Folder: "Workers" or Root, Target: "System.Threading.Lock" or "System.Threading.Monitor" });

    private static void AssertNo(Func<Use, bool> isForbidden) => Assert.All(Uses.Where(isForbidden), use => Assert.Fail($"{use.Type} in {use.Folder} uses {use.Target}."));

    private static int Rank(string folder) => Array.FindIndex(Layers, layer => layer.Contains(folder));

    private static List<Use> ReadUses()
    {
        using var core = ModuleDefinition.ReadModule(typeof(Connector).Assembly.Location);
        return
        [
            .. core.GetTypes().Where(type => FolderOf(type) is not null)
                .SelectMany(type => Mentions(type).SelectMany(TypesIn).Select(target => new Use(FolderOf(type)!, type.FullName, FolderOf(target), target.FullName)))
                .Distinct(),
        ];
    }

    private static IEnumerable<object?> Mentions(TypeDefinition type) =>
    [
        type.BaseType, .. type.Interfaces.Select(each => each.InterfaceType), .. type.Fields, .. type.Methods,
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).Select(instruction => instruction.Operand),
    ];

    private static IEnumerable<TypeReference> TypesIn(object? mention) => mention switch
    {
        GenericParameter => [],
        GenericInstanceType type => type.GenericArguments.Append(type.ElementType).SelectMany(TypesIn),
        TypeSpecification type => TypesIn(type.ElementType),
        TypeReference type => [type],
        FieldReference field => [.. TypesIn(field.DeclaringType), .. TypesIn(field.FieldType)],
        GenericInstanceMethod method => [.. TypesIn(method.ElementMethod), .. method.GenericArguments.SelectMany(TypesIn)],
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.DeclaringType).Append(method.ReturnType).SelectMany(TypesIn),
        _ => [],
    };

    private static string? FolderOf(TypeReference type) => OutermostName().Match(type.FullName) is { Success: true } name ? Folders.GetValueOrDefault(name.Groups[1].Value) : null;

    private static Dictionary<string, string> FoldersByTypeName()
    {
        var core = Path.Combine(SharedData.RepositoryRoot, "src", "TradingConnectors");
        return Directory.EnumerateFiles(core, "*.cs", SearchOption.AllDirectories)
            .Select(file => (Path: file, Folder: Path.GetRelativePath(core, file).Split(Path.DirectorySeparatorChar) is [var folder, _, ..] ? folder : Root))
            .Where(file => file.Folder is not ("bin" or "obj"))
            .SelectMany(file => Declaration().Matches(File.ReadAllText(file.Path)).Select(match => (match.Groups[1].Value, file.Folder)))
            .Distinct()
            .ToDictionary();
    }

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )+([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^TradingConnectors\.(?:\w+\.)*(\w+)")]
    private static partial Regex OutermostName();

    [GeneratedRegex(@"^System\.Threading\.(Lock|Monitor|SemaphoreSlim|Tasks\.)|^Microsoft\.Extensions\.Logging\.ILogger")]
    private static partial Regex LockTaskOrLogger();

    private sealed record Use(string Folder, string Type, string? TargetFolder, string Target);
}

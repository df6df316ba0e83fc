using Mono.Cecil;

namespace Ovend.Tests;

/// <summary>
/// Holds the compiled product to the layout of docs/development/architecture.md. The linter keeps each namespace equal to its folder.
/// </summary>
public sealed class LayoutTests
{
    private static readonly ILookup<string, string> Uses = Directory.GetFiles(AppContext.BaseDirectory, "*.dll")
        .Where(path => Path.GetFileNameWithoutExtension(path).Split('.') is ["ovend"] or ["Ovend", not ("Tests" or "Faults")])
        .SelectMany(path => ModuleDefinition.ReadModule(path).GetTypes())
        .SelectMany(type => UsedBy(type).SelectMany(Parts), (type, used) => (From: FolderOf(type), To: FolderOf(used)))
        .Where(use => use.From != use.To && IsOurs(use.From) && IsOurs(use.To))
        .Distinct()
        .ToLookup(use => use.From, use => use.To);

    [Fact]
    public void No_folder_leads_back_to_itself()
    {
        Assert.Contains("Ovend.Model", Reached("Ovend.Hosting"));
        Assert.Empty(Uses.Select(folder => folder.Key).Where(folder => Reached(folder).Contains(folder)).Order());
    }

    [Fact]
    public void The_checker_shares_only_the_model_with_the_search() =>
        Assert.Equal(["Model"], Reached("Ovend.Checking").Select(folder => folder.Split('.')[1]).Distinct());

    [Fact]
    public void What_runs_on_the_event_loop_can_reach_the_batch_rules_and_no_solver()
    {
        var reached = Reached("Ovend.Control").Concat(Reached("Ovend.Storage"));

        Assert.Equal(
            ["Ovend.Scheduling.Numerics", "Ovend.Scheduling.Rules"],
            reached.Where(folder => folder.Split('.') is [_, "Scheduling" or "Planning", ..]).Distinct().Order());
    }

    private static HashSet<string> Reached(string start)
    {
        var (reached, next) = (new HashSet<string>(), new Stack<string>([start]));
        while (next.TryPop(out var folder))
        {
            Uses[folder].Where(reached.Add).ToList().ForEach(next.Push);
        }

        return reached;
    }

    private static bool IsOurs(string folder) => folder.Split('.')[0] == "Ovend";

    private static string FolderOf(TypeReference type) => type.DeclaringType is { } outer ? FolderOf(outer) : type.Namespace;

    private static IEnumerable<TypeReference> Parts(TypeReference? type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification composed => Parts(composed.ElementType),
        _ => [type],
    };

    private static IEnumerable<TypeReference?> UsedBy(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(one => one.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
            .Select(instruction => instruction.Operand as TypeReference ?? (instruction.Operand as MemberReference)?.DeclaringType),
    ];
}

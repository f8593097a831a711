//! Data types, functions and global `let`s.

use miniagdac_kernel::syntax::DataKind;

use super::expression::parameter_patterns;
use super::{
    Clause, Constructor, Data, Desugarer, ExprKind, Function, Keyword, Mark, only_classic,
};
use crate::module::Result;
use crate::syntax::cst;

impl Desugarer<'_> {
    pub fn data(self, data: &cst::Data) -> Result<Data> {
        let kind = match data.keyword {
            cst::DataKeyword::Data if data.is_sized => DataKind::SizedData,
            cst::DataKeyword::Data => DataKind::Data,
            cst::DataKeyword::Codata | cst::DataKeyword::Record => DataKind::SizedCodata,
        };
        let parameter = |source: &cst::Group| match self.group(source)? {
            group if group.mark == Mark::Erased => only_classic("an erased parameter", source.span),
            group => Ok(group),
        };
        let constructors = data.constructors.iter().map(|it| self.constructor(it));
        Ok(Data {
            name: data.name.clone(),
            kind,
            parameters: data.parameters.iter().map(parameter).collect::<Result<_>>()?,
            signature: self.optional(data.signature.as_ref())?,
            constructors: constructors.collect::<Result<_>>()?,
            fields: data.fields.clone(),
        })
    }

    fn constructor(self, constructor: &cst::Constructor) -> Result<Constructor> {
        let mut arguments = self.entries(&constructor.telescope)?;
        let mut target = self.optional(constructor.target.as_ref())?;
        if let Some(ExprKind::Pi(more, result)) = target.as_ref().map(|it| &it.kind) {
            arguments.extend_from_slice(more);
            target = Some(result.clone());
        }
        Ok(Constructor {
            is_private: constructor.is_private,
            name: constructor.name.clone(),
            arguments,
            target,
        })
    }

    pub fn function(self, function: &cst::Function) -> Result<Function> {
        let signature = self.expression(&function.signature)?;
        let clauses = function.clauses.iter().map(|it| self.clause(it));
        Ok(Function {
            name: function.name.clone(),
            keyword: if function.is_cofun { Keyword::Cofun } else { Keyword::Fun },
            parameters: Vec::new(),
            result: Some(signature),
            clauses: clauses.filter(|it| it.is_ok() || !self.is_tolerant).collect::<Result<_>>()?,
        })
    }

    pub fn definition(self, definition: &cst::Definition, is_eval: bool) -> Result<Function> {
        let name = definition.name.clone();
        if definition.mark.is_some() {
            return only_classic("a mark on a global `let`", name.span);
        }
        let parameters = self.groups(&definition.parameters)?;
        let result = self.optional(definition.ty.as_ref())?;
        let patterns = parameter_patterns(&parameters).collect();
        let clause =
            Clause { patterns, body: Some(self.expression(&definition.value)?), span: name.span };
        let keyword =
            if is_eval && parameters.is_empty() { Keyword::EvalLet } else { Keyword::Let };
        Ok(Function { name, keyword, parameters, result, clauses: vec![clause] })
    }
}
